{# The wolves of a drawing. `drawing` and `owner` are Vue expressions. #}
<g v-for="(wolf, at) in [[ drawing ]].wolves" :key="[[ key ]]" class="place" :data-wolf="wolf.id"
   :class="[wolf.fill, {gone: wolf.gone, past: wolf.past, roams: wolf.roams}]"
   :style="{transform: `translate(${wolf.x}px, ${wolf.y}px)`}" @click="send(['pick', [[ owner ]], wolf.id])">
  <title>{{ wolf.hint }}</title>
  <circle v-if="isPicked([[ owner ]], wolf.id)" class="picked" :r="wolf.r + 4"></circle>
  {% include "glyph.vue" %}
  <text v-if="wolf.label" class="label" v-bind="wolf.label_at">{{ wolf.label }}</text>
</g>
