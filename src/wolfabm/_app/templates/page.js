const ADULT = {sex: "F", r: 9, fill: "plain"};

module.exports = {
  data() {
    return {
      views: {packs: "Packs", both: "Side by side", runs: "Many runs"},
      // What Play does at each pace, and the milliseconds that it waits in between.
      paces: {"by step": ["step", 1800], "by year": ["year", 1200], "fast": ["year", 150]},
      pace: "by year",
      playing: false,
      stopped: false,
      task: 0,
      dragged: null,
      pointed: null,
      // Side by side: how many lines of each story have no room, and whether they replace the packs.
      hidden: {},
      reading: false,
      // The part of a map that is in sight, as a viewBox.
      zoom: "",
      // What is being typed or slid, and the keys of those drafts that have been sent.
      drafts: {},
      sent: [],
    };
  },
  computed: {
    s() {
      return Object.freeze(JSON.parse(this.state));
    },
    // A tick that was refused must be drawn anew, as its value has not changed.
    redraw() {
      return this.s.message.error ? this.s.revision : 0;
    },
    panels() {
      return {story: this.s.shown.view === "packs" ? "What happened" : "Close", wolf: "Wolf", rules: "Rules"};
    },
    legend() {
      const bySex = !this.s.key.length;
      const like = (label, changes) => Object.assign({label}, ADULT, changes);
      return [
        [
          like("female", bySex && {fill: "female"}),
          like("male", {sex: "M", fill: bySex ? "male" : "plain"}),
          like("pup", {r: 4.8}),
          like("yearling", {r: 7.2, mark: 2}),
          like("adult, age", {mark: 5}),
          like("breeder", {breeder: true}),
          like("close pair (kin)", {bond: true}),
        ],
        [
          like("touched by this step", {fresh: true, r: 7}),
          like("died or left", {gone: true}),
          like("sterile", {sterile: true}),
          ...this.s.key.map(entry => like(entry.label, {fill: entry.fill})),
        ],
      ];
    },
  },
  watch: {
    s(now) {
      this.dropSentDrafts();
      this.pointed = null;
      this.reading = false;
      if (now.file) this.save(now.file);
      if (!now.clock.can_go_on || now.message.error || now.runs) this.playing = false;
      this.$nextTick(() => this.reveal());
      this.schedule();
      this.carryOn();
    },
    playing(now) {
      clearTimeout(this.timer);
      if (now) this.send([this.paces[this.pace][0]]);
    },
  },
  mounted() {
    document.addEventListener("keydown", this.onKey);
  },
  destroyed() {
    document.removeEventListener("keydown", this.onKey);
    clearTimeout(this.timer);
  },
  methods: {
    // The page asks for each turn only once the last is drawn, so a slow server never falls behind.
    schedule() {
      const [action, wait] = this.paces[this.pace];
      clearTimeout(this.timer);
      if (this.playing) this.timer = setTimeout(() => this.send([action]), wait);
    },
    carryOn() {
      const runs = this.s.runs;
      if (runs && runs.done && runs.done < runs.total && !this.stopped && !this.asking) {
        this.asking = runs.done;
        this.send(["compare_more"]);
      } else if (this.asking && (!runs || runs.done !== this.asking)) {
        this.asking = 0;
        this.carryOn();
      }
    },
    stopAnd(action) {
      this.playing = false;
      this.send([action]);
    },
    open(name) {
      this.playing = false;
      this.task = 0;
      this.zoom = "";
      this.send(["open", name]);
    },
    chooseVariant(role, name) {
      const chosen = Object.assign({}, this.s.scenario, {[role]: name});
      this.send(["choose_variants", chosen.reference, chosen.variant]);
    },
    // On the whole map a click comes closer. After that it picks a wolf, or moves the view.
    zoomIn(event, land) {
      if (this.zoom && event.target.closest(".place")) return;
      event.stopPropagation();
      const at = new DOMPoint(event.clientX, event.clientY).matrixTransform(event.currentTarget.getScreenCTM().inverse());
      this.zoom = [at.x - 3.5 * land.side, at.y - 2.5 * land.side, 7 * land.side, 5 * land.side].join(" ");
    },
    isPicked(side, wolf) {
      return side === this.s.picked.side && this.s.picked.wolves.includes(wolf);
    },
    {% include "drafts.js" %}
    position(control) {
      const text = this.typed(control);
      return text === "inf" ? control.slider.max : text || control.slider.min;
    },
    reveal() {
      const current = this.$el.querySelector(".cycle .current");
      const list = this.$el.querySelector(".cycle ol");
      // On a phone the list does not scroll, and the page must not jump to it.
      if (current && list.scrollHeight > list.clientHeight) current.scrollIntoView({block: "nearest"});
      // A line that does not fit wraps into a second column, which is out of sight.
      for (const story of this.$el.querySelectorAll(".both .story ul")) {
        const lines = [...story.children].filter(line => line.offsetLeft > story.children[0].offsetLeft);
        this.$set(this.hidden, story.closest(".original") ? "original" : "changed", lines.length);
      }
    },
    save(file) {
      const link = document.createElement("a");
      link.href = URL.createObjectURL(new Blob([Uint8Array.from(atob(file.content), c => c.charCodeAt(0))]));
      link.download = file.name;
      link.click();
      setTimeout(() => URL.revokeObjectURL(link.href), 60000);
    },
    // A presenter's clicker sends Page Down and Page Up.
    onKey(event) {
      const action = {ArrowRight: "step", PageDown: "step", ArrowLeft: "back", PageUp: "back"}[event.key];
      const isTyping = event.key.startsWith("Arrow") && event.target.matches("input:not([type=checkbox]), select");
      if (action && !isTyping && !event.altKey && !event.ctrlKey && !event.metaKey) {
        event.preventDefault();
        this.stopAnd(action);
      }
    },
  },
};
