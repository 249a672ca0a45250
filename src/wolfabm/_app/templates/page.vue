<template>
  <div class="wolfabm" :data-revision="s.revision">
    {% include "header.vue" %}
    <div v-if="s.lesson" class="lesson">
      {% include "lesson.vue" %}
    </div>
    <div class="columns">
      {% include "cycle.vue" %}
      <main>
        <div v-if="s.cautions.length" class="cautions alert scroll" role="status">
          <p v-for="caution in s.cautions" :key="caution">{{ caution }}</p>
        </div>
        <div v-if="s.runs" class="runs card">
          {% include "runs.vue" %}
        </div>
        <div v-else class="sides" :class="{both: s.sides.length > 1}">
          <section v-for="side in s.sides" :key="side.side" class="side card" :class="[side.side, {reading}]">
            {% include "board.vue" %}
            <div v-if="s.sides.length > 1" class="story">
              {% include "story.vue" %}
              <button v-if="reading || hidden[side.side]" class="more" @click="reading = !reading">
                {{ reading ? "Back to the packs" : `Read ${hidden[side.side]} more` }}
              </button>
            </div>
          </section>
        </div>
        <div v-if="!s.runs" class="legend card">{% include "legend.vue" %}</div>
        <div v-if="s.message.text" class="message" :class="{refusal: s.message.error}" role="alert">
          <span>{{ s.message.text }}</span>
          <button aria-label="Close the message" @click="send(['dismiss'])">×</button>
        </div>
      </main>
      <aside @input="playing = false" v-if="s.shown.view === 'packs' || s.shown.panel !== 'story'" class="card">
        <nav class="tabs">
          <button v-for="(label, panel) in panels" :key="panel" :aria-pressed="String(s.shown.panel === panel)"
                  @click="send(['show', {panel}])">{{ label }}</button>
        </nav>
        <div v-if="s.family" key="family" class="family scroll">{% include "family.vue" %}</div>
        <div v-else-if="s.rules" :key="s.rules.table" class="rules scroll">{% include "rules.vue" %}</div>
        <template v-else>
          <div v-for="side in s.sides" :key="s.revision" class="story scroll">{% include "story.vue" %}</div>
          {% include "overview.vue" %}
        </template>
      </aside>
    </div>
  </div>
</template>

<script>
{% include "page.js" %}
</script>

<style id="wolfabm">
{% include "page.css" %}
{% include "drawing.css" %}
</style>
