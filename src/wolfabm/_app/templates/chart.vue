<svg class="chart" :viewBox="`-38 -8 ${chart.size[0] + 48} ${chart.size[1] + 27}`" role="img" :aria-label="chart.help">
  <g v-for="tick in chart.y" :transform="`translate(0 ${tick.at})`">
    <path class="grid" :d="`M0 0H${chart.size[0]}`"></path><text x="-5" y="4" text-anchor="end">{{ tick.label }}</text>
  </g>
  <text v-for="tick in chart.x" :x="tick.at" :y="chart.size[1] + 15" text-anchor="middle">{{ tick.label }}</text>
  <g v-for="(line, at) in chart.lines" :class="at < chart.lines.length - 1 ? 'original' : 'changed'">
    <polygon :points="line.band"></polygon><polyline :points="line.points"></polyline>
  </g>
</svg>
