<div class="heading">
  <div>
    <h2>
      <span v-if="s.sides.length > 1" class="tag">{{ side.side === "original" ? "Original" : "Changed" }}{{ side.variant && ": " + side.variant }}</span> {{ side.title }}
      <small v-if="s.sides.length === 1 && s.shown.panel !== 'story' && s.cycle.steps.some(step => step.current)">{{ side.story.summary }}</small>
    </h2>
    <p class="rule">{{ side.rule || (s.sides.length > 1 || s.shown.panel !== "story" ? side.story.summary : "") }}</p>
  </div>
</div>
<p v-if="side.alert" class="alert" role="status">{{ side.alert }}</p>
<svg class="board" :class="{map: side.board.land, close: zoom}" :viewBox="side.board.land && zoom || side.board.box"
     role="img" aria-label="The territories and their wolves" @click.capture="side.board.land && zoomIn($event, side.board.land)">
  <g v-if="side.board.land" class="land">
    <path v-for="(path, ground) in side.board.land.grounds" :key="ground" :class="ground" :d="path"></path>
    <path class="border" :d="side.board.land.borders"></path>
  </g>
  <g v-for="(land, at) in side.board.territories" :key="'land' + at" :transform="`translate(${land.x} ${land.y})`"
     class="territory" :class="{vacant: !land.pack, fresh: land.fresh, close: land.close, pointed: land.pack && pointed === side.side + land.pack}">
    <title>{{ land.hint || "A vacant territory" }}</title>
    <rect :width="side.board.size[0]" :height="side.board.size[1]" rx="16"></rect>
    <text :x="side.board.size[0] / 2" y="13.5">{{ land.label }}</text>
    <path v-if="land.bond" class="bond" :class="{close: land.close}" :d="land.bond"></path>
  </g>
  <g :key="s.scenario.name">
    {% with drawing = "side.board", owner = "side.side", key = "wolf.id" %}{% include "wolves.vue" %}{% endwith %}
  </g>
  <text v-for="region in side.board.land && !zoom ? side.board.land.names : []" :key="region.name" class="region"
        :x="region.x" :y="region.y" :font-size="side.board.box.split(' ')[2] / 40">{{ region.name }}</text>
</svg>
<p v-if="side.board.land" class="hint map-key">
  A cell is {{ side.board.land.cell }} wide. Green can hold a pack; dark grey is hard to cross.
  <button v-if="zoom" @click="zoom = ''">Whole map</button><template v-else>Click to look closer.</template>
</p>
<p class="counts">
  <span v-for="count in side.counts" :key="count.name" :data-count="count.name"><b>{{ count.value }}</b> {{ count.label }}</span>
  <span v-if="side.board.note">{{ side.board.note }}</span>
</p>
