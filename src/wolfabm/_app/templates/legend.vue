<div v-for="(entries, row) in legend" :key="row">
  <span v-for="entry in entries" :key="entry.label">
    <svg v-for="wolf in [entry]" viewBox="-14 -17 28 28" aria-hidden="true">
      <g v-if="entry.bond" class="territory close">
        <rect x="-13" y="-14" width="26" height="22" rx="5"></rect><path class="bond close" d="M-8 -6h16m0 6h-16"></path>
      </g>
      <g v-else :class="[wolf.fill, {gone: wolf.gone}]"
         :transform="entry.breeder ? 'translate(0 2)' : 'translate(0 -3)'">{% include "glyph.vue" %}</g>
    </svg>{{ entry.label }}
  </span>
  <span v-if="row && !s.has_hybrids && !s.key.length" class="quiet">Ancestry: all are pure wolves</span>
  <label v-if="row" class="colour">Colour by
    <select :value="s.shown.colour" @change="send(['show', {colour: $event.target.value}])">
      <option>sex</option><option>ancestry</option><option>inbreeding</option>
    </select>
  </label>
</div>
