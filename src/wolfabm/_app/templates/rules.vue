<select class="table" aria-label="Step or table" :value="s.rules.table" @change="send(['show', {table: $event.target.value}])">
  <option v-for="table in s.rules.tables" :key="table.name" :value="table.name">{{ table.label }}</option>
</select>
<p>{{ s.rules.rule }} <span class="quiet">{{ s.rules.citation }}</span></p>
<p v-if="s.rules.off" class="alert">This step is switched off. {{ s.rules.problem }}</p>
<template v-for="group in s.rules.groups">
  <h4 v-if="group.title && group.controls.length" :key="group.title">{{ group.title }}</h4>
  <div v-for="control in group.controls" :key="control.key" class="control" :data-key="control.key">
    <label>
      <span>{{ control.label }} <em v-if="control.was">was {{ control.was }}</em></span>
      {% include "input.vue" %}
    </label>
    <input v-if="control.slider" type="range" v-bind="control.slider" :aria-label="control.label + ' slider'"
           :value="position(control)" @input="draft(control, $event)" @change="set(control, $event.target.value)">
    <p class="hint">{{ control.help }}{{ control.varying && ". " + control.varying }}</p>
  </div>
</template>
