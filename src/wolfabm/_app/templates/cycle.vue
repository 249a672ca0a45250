<section class="cycle card">
  <h2>The life cycle</h2>
  <div v-if="s.scenario.variants.length > 1" class="variants">
    <label v-for="(label, role) in {reference: 'Original', variant: 'Changed'}" :key="role">
      <span>{{ label }}</span>
      <select :value="s.scenario[role]" :aria-label="label + ' variant'" @change="chooseVariant(role, $event.target.value)">
        <option v-for="variant in s.scenario.variants" :key="variant.name" :value="variant.name">
          {{ variant.name }}{{ variant.note && ": " + variant.note }}
        </option>
      </select>
    </label>
  </div>
  <ol class="scroll">
    <li v-for="(step, at) in s.cycle.steps" :key="step.name" :data-step="step.name" draggable="true"
        :class="{off: !step.on, done: step.done, current: step.current, next: step.next, edited: step.edited}"
        @dragstart="dragged = step.name; $event.dataTransfer.setData('text/plain', step.name)" @dragover.prevent
        @drop.prevent="dragged && send(['move', dragged, at])" @dragend="dragged = null">
      <input type="checkbox" :key="redraw" :checked="step.on" :aria-label="'Run ' + step.label"
             @change="send(['switch', step.name, $event.target.checked])">
      <button class="name" :title="step.rule" @click="send(['show', {panel: 'rules', table: step.name}])">{{ step.label }}</button>
      <span class="arrows">
        <button :disabled="!at" :aria-label="`Move ${step.label} up`" @click="send(['move', step.name, at - 1])">↑</button>
        <button :disabled="at === s.cycle.steps.length - 1" :aria-label="`Move ${step.label} down`"
                @click="send(['move', step.name, at + 1])">↓</button>
      </span>
    </li>
  </ol>
  <p class="hint">Drag to reorder, untick to switch off, click for sliders.</p>
  <div class="inline">
    <select aria-label="Add a step" @change="send(['add', $event.target.value]); $event.target.value = ''">
      <option value="" hidden>Add a step…</option>
      <option v-for="step in s.cycle.spare" :key="step.name" :value="step.name">{{ step.label }}</option>
    </select>
    <button @click="chooseVariant('variant', s.scenario.variant)">Undo all</button>
  </div>
</section>
