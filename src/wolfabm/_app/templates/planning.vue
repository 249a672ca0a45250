<template>
  <div class="wolfabm planning" :data-revision="s.revision" @dragover.prevent @drop.prevent="upload($event.dataTransfer.files[0])">
    <header>
      <span class="brand">wolfabm</span>
      <nav class="views">
        <button :aria-pressed="String(!page)" @click="page = ''">Your question</button>
        <button v-for="name in s.answer ? s.answer.pages : []" :key="name" :aria-pressed="String(page === name)" @click="page = name">
          {{ name === "brief.html" ? "The brief" : "The report" }}
        </button>
      </nav>
      <a href="/" target="_blank">Lessons ↗</a>
    </header>

    <div v-show="!page" class="question scroll">
      <section class="card">{% include "planning-table.vue" %}</section>
      <template v-if="s.plan">{% include "planning-strategies.vue" %}</template>
      <section v-else-if="s.forms.quota" class="card">
        <h2>2. Your question</h2>
        <p>How many wolves can be removed each year, with little risk that the population declines?</p>
        <div v-for="form in [s.forms.quota]">{% include "planning-form.vue" %}</div>
      </section>
      <p v-for="note in s.notes" :key="note" class="note">{{ note }}</p>
    </div>

    <template v-if="page">
      <p v-if="s.answer.is_stale" class="alert">You have changed the question since this answer. Run it again to see the effect.</p>
      <iframe :key="s.answer.address + page" :src="s.answer.address + page" title="The answer"></iframe>
      <footer>
        <p class="quiet">The download holds this page, the tables, and all that is needed to make them again. Nothing is kept once you close this tab.</p>
        <a :href="s.answer.address + page" target="_blank">Open to print ↗</a>
        <a class="button main" :href="s.answer.address + s.answer.archive" download>Download</a>
      </footer>
    </template>
    <footer v-else-if="running">
      <progress v-if="s.run.share" :value="s.run.share"></progress><progress v-else></progress>
      <p role="status">{{ !s.run.share ? "Starting" : s.run.share < 1 ? `${Math.floor(100 * s.run.share)}% simulated` : "Writing the answer" }}, {{ s.run.seconds }} s</p>
      <button @click="send(['stop'])">Stop</button>
    </footer>
    <footer v-else-if="s.table">
      <p :class="{wrong: obstacle}" role="status">{{ obstacle || readiness }}</p>
      <button class="main" @click="send(['run'])">Run</button>
    </footer>
  </div>
</template>

<script>
module.exports = {
  data() {
    // `page` is the answer's page that is in sight, if any.
    return {page: "", drafts: {}, sent: [], redraw: 0};
  },
  computed: {
    s() {
      return Object.freeze(JSON.parse(this.state));
    },
    running() {
      return Boolean(this.s.run) && this.s.run.state === "running";
    },
    refusedUpload() {
      return this.s.refusal.action === "upload" ? this.s.refusal.text : "";
    },
    obstacle() {
      const {refusal, problem, run} = this.s;
      return (!this.refusedUpload && refusal.text) || problem || (run && run.problem);
    },
    readiness() {
      const {plan, run} = this.s;
      const some = (list, one, many) => `${list.length || "no"} ${list.length === 1 ? one : many}`;
      if (run && run.state === "stopped") return "Stopped.";
      if (!plan) return "Check the table and your question, then press Run.";
      return `Check all five parts, then press Run. You have ${some(plan.strategies, "strategy", "strategies")} and ${some(plan.aims, "aim", "aims")}.`;
    },
    rules() {
      return Object.values(this.s.forms).filter(form => form.name.startsWith("rule-"));
    },
  },
  watch: {
    s(now, before) {
      this.dropSentDrafts();
      if (now.answer && now.answer.address !== (before.answer || {}).address) this.page = now.answer.pages[0];
      clearTimeout(this.timer);
      if (this.running) this.timer = setTimeout(() => this.send(["follow"]), 500);
    },
  },
  methods: {
    {% include "drafts.js" %}
    upload(file) {
      if (!file) return;
      this.page = "";
      this.$el.querySelector(".question").scrollTop = 0;
      if (file.size > this.s.accepted.bytes) return this.send(["upload", file.name, null]);
      const reader = new FileReader();
      reader.onloadend = () => this.send(["upload", file.name, (reader.result || "").split("base64,")[1] || ""]);
      reader.readAsDataURL(file);
    },
    chooseColumn(role, at) {
      this.send(["column", role.name, {found: null, none: "", ...this.s.table.header}[at]]);
    },
    columnOf(role) {
      return role.column === null ? "found" : role.column ? String(this.s.table.header.indexOf(role.column)) : "none";
    },
  },
};
</script>

<style id="wolfabm">
{% include "page.css" %}
{% include "planning.css" %}
</style>
