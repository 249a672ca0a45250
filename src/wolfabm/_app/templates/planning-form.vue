{% macro fields(part) %}
<div class="fields">
  <div v-for="control in form.[[ part ]]" :key="control.key" class="field" :class="{wrong: control.error, long: control.names}" :data-key="control.key">
    <label><span>{{ control.label }}</span>{% include "input.vue" %}</label>
    <p class="hint">{{ control.error || control.help }}</p>
  </div>
</div>
{% endmacro %}
[[ fields("main") ]]
<details v-if="form.more.length"><summary>More settings</summary>[[ fields("more") ]]</details>
