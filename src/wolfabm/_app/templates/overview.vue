<div v-if="!s.clock.started && !s.lesson" class="welcome scroll">
  <p>Each green patch is the <b>territory</b> of a pack. The two crowned wolves breed; the others are its subordinates and pups.</p>
  <p>Wolves between the territories are <b>dispersers</b>, in search of a pack or a mate.</p>
  <p>A year runs through the rules on the left, from top to bottom. <b>Step</b> runs the next one, and tells you here what it did.</p>
  <p>New to this? <button @click="open('lesson-new-packs')">Start lesson 1</button></p>
  <p>Have counts or packs of your own? <a href="/plan" target="_blank">Find a quota or a strategy</a>.</p>
</div>
<div v-for="chart in s.trends" :key="chart.help" class="trend">
  <h4>{{ chart.help }}</h4>
  {% include "chart.vue" %}
</div>
