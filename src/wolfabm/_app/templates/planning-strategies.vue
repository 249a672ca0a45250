<section class="card">
  <h2>2. The setting</h2>
  <div class="field">
    <label><span>How the wolves live</span>
      <select :value="s.plan.base" @change="send(['base', Number($event.target.value)])">
        <option v-for="(label, at) in s.plan.bases" :key="at" :value="at">{{ label }}</option>
      </select>
    </label>
    <p class="hint">Published rates may not fit your population. Check the number of territories above all: it limits how far the wolves can increase.</p>
  </div>
  <div v-for="form in [s.forms.setting]">{% include "planning-form.vue" %}</div>
  <details class="rules">
    <summary>Births, deaths, immigration and all other rules</summary>
    <details v-for="form in rules" :key="form.name"><summary>{{ form.title }}</summary>{% include "planning-form.vue" %}</details>
  </details>
</section>
<section class="card">
  <h2>3. Strategies</h2>
  <p>Each is compared with <b>{{ s.plan.control }}</b>.</p>
  <div v-for="strategy in s.plan.strategies" :key="strategy.number" class="entry strategy">
    <div class="inline">
      <input type="text" aria-label="Name of the strategy" :value="typed({key: strategy.number, text: strategy.name})"
             @input="draft({key: strategy.number}, $event)" @change="sent.push(strategy.number); send(['rename', strategy.number, $event.target.value])">
      <select aria-label="Combine with" @change="send(['add_strategy', $event.target.value, strategy.number]); $event.target.value = ''">
        <option value="" hidden>Combine with…</option>
        <option v-for="measure in strategy.more" :key="measure">{{ measure }}</option>
      </select>
      <button @click="send(['remove', strategy.number])">Remove</button>
    </div>
    <div v-for="(rule, name) in strategy.steps" :key="name">
      <p class="quiet">{{ rule }}</p>
      <div v-for="form in [s.forms[name]]">{% include "planning-form.vue" %}</div>
    </div>
  </div>
  <p class="add">Add a strategy:
    <button v-for="measure in s.plan.measures" :key="measure" @click="send(['add_strategy', measure])">{{ measure }}</button>
  </p>
</section>
<section class="card">
  <h2>4. Aims</h2>
  <p>What should be true in the last year? The brief says which strategies get there.</p>
  <div v-for="number in s.plan.aims" :key="number" class="entry aim">
    <div v-for="form in [s.forms['aim-' + number]]">{% include "planning-form.vue" %}</div>
    <button @click="send(['remove', number])">Remove</button>
  </div>
  <p class="add">Add an aim:
    <button v-for="aim in s.plan.aim_choices" :key="aim" @click="send(['add_aim', aim])">{{ aim }}</button>
  </p>
</section>
<section class="card">
  <h2>5. Prices</h2>
  <p>Optional. With your prices, the brief finds the cheapest strategy that meets the aims. What has no price counts as free.</p>
  <div v-for="form in [s.forms.prices]">{% include "planning-form.vue" %}</div>
</section>
