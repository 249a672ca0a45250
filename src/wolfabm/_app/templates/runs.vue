<div class="heading">
  <div>
    <h2>Is it chance? Run both models {{ s.runs.total }} times</h2>
    <p class="rule">
      <template v-if="s.runs.changes.length">The changed model: {{ s.runs.changes.join("; ") }}.</template>
      <template v-else>The two models are the same so far. Switch a step off, move it, or click it for its sliders.</template>
    </p>
  </div>
  <button v-if="!s.runs.done" class="main" @click="stopped = false; send(['compare'])">Run them</button>
  <template v-else-if="s.runs.done < s.runs.total">
    <progress :value="s.runs.done" :max="s.runs.total"></progress>
    <button @click="stopped = !stopped; carryOn()">{{ stopped ? "Go on" : "Stop" }}</button>
  </template>
  <button v-else @click="send(['save', true])">Download both</button>
</div>
<p v-if="s.runs.collapse" class="alert">{{ s.runs.collapse }}</p>
<div v-if="s.runs.charts" class="charts">
  <figure v-for="(chart, at) in s.runs.charts" :key="at" :data-measure="chart.name">
    <select :value="chart.name" :title="chart.help" aria-label="Measure" @change="send(['measure', at, $event.target.value])">
      <option v-for="measure in s.runs.measures" :key="measure.name" :value="measure.name">{{ measure.label }}</option>
    </select>
    {% include "chart.vue" %}
    <figcaption>
      Year {{ chart.year }}: <b class="original">{{ chart.means[0] }}</b> → <b class="changed">{{ chart.means[1] }}</b><br>
      <b :class="{quiet: !chart.clear}">{{ chart.verdict }}</b> <span v-if="chart.interval" class="quiet">({{ chart.interval }})</span>
    </figcaption>
  </figure>
</div>
<p v-else class="empty">One run is one throw of the dice. Many runs show what a change does as a rule.</p>
<p v-if="s.runs.charts" class="chart-key">
  <span v-for="side in ['original', 'changed']" :key="side" :class="side">
    <svg viewBox="0 0 30 10"><polyline points="0,5 30,5"></polyline></svg><b>{{ side }}{{ s.scenario.variants.length > 1 ? `: ${s.scenario[side === "original" ? "reference" : "variant"]}` : "" }}</b>
  </span>
  <span class="quiet">Means of <b class="done">{{ s.runs.done }}</b> runs, by year. A band holds the middle half of the runs.</span>
</p>
