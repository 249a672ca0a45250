<svg class="tree" :viewBox="tree.box" role="img" aria-label="Family tree">
  <path class="descent" :d="tree.path"></path>
  {% with drawing = "tree", owner = "s.picked.side", key = "at + '-' + wolf.id" %}{% include "wolves.vue" %}{% endwith %}
</svg>
<p class="hint">{{ tree.note }} Faded wolves are gone.</p>
