<h2>1. Your table</h2>
<p v-if="!s.table">Yearly counts lead to a quota. A list of packs or of wolves lets you compare strategies, such as culling and sterilising.</p>
<div class="drop" :class="{first: !s.table}">
  <p>
    Drop a spreadsheet here, or
    <label class="button">choose a file<input type="file" :accept="s.accepted.suffixes.join()"
           @change="upload($event.target.files[0]); $event.target.value = ''"></label>
    <span class="hint">Excel, OpenDocument or CSV, up to {{ s.accepted.bytes / 2 ** 20 }} MB</span>
  </p>
</div>
<p v-if="refusedUpload" class="alert" role="alert">{{ refusedUpload }}</p>
<div class="examples">
  <div><button @click="send(['example', 'counts'])">Example of counts</button>
    <p v-if="!s.table" class="hint">A row a year: year, wolves, and how many were removed. This series is simulated.</p></div>
  <div><button @click="send(['example', 'packs'])">Example of packs</button>
    <p v-if="!s.table" class="hint">A row a pack: its name, and its size or its adults, yearlings and pups. These are invented.</p></div>
  <div><button @click="send(['example', 'population'])">Example of wolves</button>
    <p v-if="!s.table" class="hint">A row a wolf: id, sex, age, pack, and whether it is a breeder. From Santostasi (2020).</p></div>
</div>
<template v-if="s.table">
  <h3>How {{ s.table.name }} was read</h3>
  <p v-if="s.table.problem" class="alert" role="alert">{{ s.table.problem }}</p>
  <div class="menus">
    <label><span>It has</span>
      <select :value="s.table.kind" @change="send(['correct', 'kind', $event.target.value])">
        <option value="" hidden>choose…</option>
        <option v-for="(label, kind) in s.table.kinds" :key="kind" :value="kind">{{ label }}</option>
      </select>
    </label>
    <label v-if="s.table.sheets.length"><span>Sheet</span>
      <select :value="s.table.sheet" @change="send(['correct', 'sheet', $event.target.value])">
        <option value="" hidden>choose…</option>
        <option v-for="sheet in s.table.sheets" :key="sheet" :value="sheet">{{ sheet }}</option>
      </select>
    </label>
    <label v-if="s.table.encodings.length"><span>Encoding</span>
      <select :value="s.table.encoding" @change="send(['correct', 'encoding', $event.target.value])">
        <option value="">automatic</option>
        <option v-for="encoding in s.table.encodings" :key="encoding">{{ encoding }}</option>
      </select>
    </label>
  </div>
  <p v-if="s.table.roles.length" class="hint">Which of your columns is which? Correct any that is wrong.</p>
  <div class="menus">
    <label v-for="role in s.table.roles" :key="role.name" :data-role="role.name" :class="{quiet: !role.column}"><span>{{ role.name === "se" ? "standard error" : role.name.replace("_", " ") }}</span>
      <select :value="columnOf(role)" @change="chooseColumn(role, $event.target.value)">
        <option value="found">{{ role.column === null ? "(not found)" : "(find it)" }}</option>
        <option value="none">(none)</option>
        <option v-for="(name, at) in s.table.header" :key="at" :value="String(at)" :hidden="!name">{{ name }}</option>
      </select>
    </label>
  </div>
  <div v-if="s.table.unused.length" class="menus ignored"><span class="hint">Leave out:</span>
    <label v-for="name in s.table.unused" :key="name"><input type="checkbox" :checked="s.table.ignored.includes(name)" @change="send(['correct', 'ignore', name])"> {{ name }}</label>
  </div>
  <div class="reading">
    <div v-if="s.table.header.length" class="preview">
      <table>
        <tr><th v-for="(name, at) in s.table.header" :key="at" :class="{read: name && s.table.roles.some(role => role.column === name)}">{{ name }}</th></tr>
        <tr v-for="(row, at) in s.table.rows" :key="at"><td v-for="(_, column) in s.table.header" :key="column">{{ row[column] }}</td></tr>
      </table>
      <p class="hint">The first rows. Blue columns are read.</p>
    </div>
    <table class="account">
      <tr v-for="(line, at) in s.table.account" :key="at"><th>{{ line[0] }}</th><td>{{ line[1] }}</td></tr>
    </table>
  </div>
</template>
