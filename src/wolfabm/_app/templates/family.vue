<div class="inline">
  <input type="search" placeholder="Find by name or number" aria-label="Find a wolf"
         @keydown.enter="send(['find', $event.target.value]); $event.target.value = ''">
  <button :disabled="!s.picked.wolves.length" @click="send(['pick_these', 'changed', []])">Clear</button>
</div>
<div v-for="card in s.family.pair ? s.family.pair.cards : s.family.one ? [s.family.one] : []" :key="card.id" class="who">
  <h3><button title="Show this wolf alone" @click="send(['pick_these', s.picked.side, [card.id]])">Wolf {{ card.name }}</button></h3>
  <p>{{ card.status }}</p>
  <p class="quiet">{{ card.genes }}</p>
</div>
<template v-if="s.family.one">
  <table class="life">
    <tr v-for="(deed, at) in s.family.one.life" :key="at"><th>Year {{ deed.year }}</th><td>{{ deed.text }}</td></tr>
  </table>
  <h4>Family tree</h4>
  <div v-for="tree in [s.family.one.tree]">{% include "tree.vue" %}</div>
  <p class="hint">Click a second wolf to see how the two are related.</p>
</template>
<template v-else-if="s.family.pair">
  <div class="verdict" :class="{no: !s.family.pair.may_mate}">
    <h3>Relatedness {{ s.family.pair.relatedness }}</h3>
    <p><b>{{ s.family.pair.ruling }}</b> {{ s.family.pair.verdict }}</p>
  </div>
  <p class="kinship">{{ s.family.pair.kinship }}</p>
  <div v-for="tree in s.family.pair.tree ? [s.family.pair.tree] : []">{% include "tree.vue" %}</div>
</template>
<p v-else>Click a wolf to see its life story and family tree. Click a second one to see how the two are related.</p>
