<select v-if="control.kind === 'menu'" :value="control.text" @change="set(control, $event.target.value)">
  <option v-for="choice in control.choices" :key="choice" :value="choice">{{ control.names ? control.names[choice] : choice || "not set" }}</option>
</select>
<input v-else-if="control.kind === 'switch'" type="checkbox" :key="redraw" :checked="control.text === 'true'"
       @change="set(control, String($event.target.checked))">
<input v-else type="text" placeholder="not set" :class="{wide: control.text.length > 10}"
       :disabled="control.kind === 'fixed'" :value="typed(control)"
       @input="draft(control, $event)" @change="set(control, $event.target.value)">
