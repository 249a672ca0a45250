<p v-if="side.rule || s.sides.length === 1" class="summary" aria-live="polite">{{ side.story.summary }}</p>
<ul>
  <li v-for="line in side.story.lines" :key="String(line.pack)" :class="{key: line.key}"
      :title="line.key && 'Click to see who they are'"
      @mouseenter="pointed = side.side + line.pack" @mouseleave="pointed = null"
      @click="line.wolves.length && send(['pick_these', side.side, line.wolves])">
    <b>{{ line.lead }}</b> {{ line.text }}
  </li>
  <li v-if="side.story.untold">And {{ side.story.untold }} more packs.</li>
</ul>
