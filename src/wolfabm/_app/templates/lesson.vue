<h2>{{ s.lesson.question }}</h2>
<p aria-live="polite">
  <b>{{ task < s.lesson.tasks.length ? `${task + 1} of ${s.lesson.tasks.length}.` : "Answer." }}</b>
  {{ s.lesson.tasks[task] || s.lesson.answer }}
</p>
<template v-if="task === s.lesson.tasks.length - 1">
  <div v-for="control in s.lesson.controls" :key="control.key" class="control" :data-key="control.key" :title="control.help">
    <label><span>{{ control.label }}</span>{% include "input.vue" %}</label>
  </div>
</template>
<button :disabled="!task" aria-label="Previous task" @click="task--">‹</button>
<button class="next" :disabled="task >= s.lesson.tasks.length" @click="task++">
  {{ task < s.lesson.tasks.length - 1 ? "Next ›" : "Answer" }}
</button>
