// What is being typed or slid stays in its box until the server has answered.
draft(control, event) {
  this.$set(this.drafts, control.key, event.target.value);
},
typed(control) {
  return control.key in this.drafts ? this.drafts[control.key] : control.text;
},
set(control, text) {
  this.sent.push(control.key);
  this.send(["set_value", control.key, text]);
},
dropSentDrafts() {
  this.sent.splice(0).forEach(key => this.$delete(this.drafts, key));
},
