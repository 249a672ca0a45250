<circle v-if="wolf.fresh" class="halo" :r="wolf.r + 4"></circle>
<path v-if="wolf.breeder && !wolf.gone" class="crown" :transform="`translate(0 ${-wolf.r})`"
      d="M-6.5 0L-8 -8L-3.5 -4.5L0 -9.5L3.5 -4.5L8 -8L6.5 0Z"></path>
<circle v-if="wolf.sex === 'F'" class="body" :r="wolf.r"></circle>
<rect v-else class="body" :x="-wolf.r * 0.9" :y="-wolf.r * 0.9" :width="wolf.r * 1.8" :height="wolf.r * 1.8"></rect>
<path v-if="wolf.gone" class="cross" :transform="`scale(${wolf.r * 0.6})`" d="M-1 -1L1 1M-1 1L1 -1"></path>
<text v-else-if="wolf.mark" class="age" :font-size="wolf.r * 1.3" :y="wolf.r * 0.46">{{ wolf.mark }}</text>
<path v-if="wolf.sterile" class="slash" :transform="`scale(${wolf.r + 2})`" d="M-1 1L1 -1"></path>
