<header>
  <span class="brand">wolfabm</span>
  <select aria-label="Lesson or scenario" :value="s.scenario.name" @change="open($event.target.value)">
    <option v-for="choice in s.scenario.choices" :key="choice.name" :value="choice.name">{{ choice.label }}</option>
  </select>
  <div class="transport">
    <span class="year">Year <b>{{ s.clock.year }}</b> of {{ s.clock.years }}</span>
    <button title="Go back to year 0, and keep your changes" @click="stopAnd('reset')">Reset</button>
    <button :disabled="!s.clock.started" title="Undo the last step or year (←)" @click="stopAnd('back')">Back</button>
    <button class="main" :disabled="!s.clock.can_go_on" title="Run one step of the life cycle (→)"
            @click="stopAnd('step')">Step</button>
    <button :disabled="!s.clock.can_go_on" title="Run to the end of the year" @click="stopAnd('year')">One year</button>
    <button class="play" :disabled="!s.clock.can_go_on" @click="playing = !playing">{{ playing ? "Pause" : "Play" }}</button>
    <select v-model="pace" aria-label="Pace of play">
      <option v-for="(each, name) in paces" :key="name" :value="name">{{ name }}</option>
    </select>
  </div>
  <nav class="views">
    <button v-for="(label, view) in views" :key="view" :aria-pressed="String(s.shown.view === view)"
            @click="send(['show', {view}])">{{ label }}</button>
  </nav>
  <button title="Save this set-up as a scenario for wolfabm run" @click="send(['save'])">Download</button>
  <a href="/plan" target="_blank" title="From your own spreadsheet to a quota or a strategy">Plan ↗</a>
</header>
