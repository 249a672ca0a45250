{# The wolves of a drawing. `drawing` and `owner` are Vue expressions. #}
<g v-for="(wolf, at) in [[ drawing ]].wolves" :key="[[ key ]]" class="place" :data-wolf="wolf.id"
   :style="{transform: `translate(${wolf.x}px, ${wolf.y}px)`}" @click="send(['pick', [[ owner ]], wolf.id])">
  <title>{{ wolf.hint }}</title>
  <circle class="target" :class="{picked: isPicked([[ owner ]], wolf.id)}" :r="wolf.r + 4"></circle>
  {% include "glyph.vue" %}
  <text v-if="wolf.label" class="label" v-bind="wolf.label_at">{{ wolf.label }}</text>
</g>
