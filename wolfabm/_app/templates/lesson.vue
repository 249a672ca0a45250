<h2>{{ s.lesson.question }}</h2>
<p aria-live="polite">
  <b>{{ task < s.lesson.tasks.length ? `${task + 1} of ${s.lesson.tasks.length}.` : "Answer." }}</b>
  {{ s.lesson.tasks[task] || s.lesson.answer }}
</p>
<button :disabled="!task" aria-label="Previous task" @click="task--">‹</button>
<button class="next" :disabled="task >= s.lesson.tasks.length" @click="task++">
  {{ task < s.lesson.tasks.length - 1 ? "Next ›" : "Answer" }}
</button>
