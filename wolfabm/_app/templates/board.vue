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
<svg class="board" :viewBox="side.board.box" role="img" aria-label="The territories and their wolves">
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
</svg>
<p class="counts">
  <span v-for="count in side.counts" :key="count.name" :data-count="count.name"><b>{{ count.value }}</b> {{ count.label }}</span>
  <span v-if="side.board.note">{{ side.board.note }}</span>
</p>
