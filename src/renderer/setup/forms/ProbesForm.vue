<script setup lang="ts">
import PanelSection from '../../controls/PanelSection.vue'
import NamedPoints from './NamedPoints.vue'
</script>

<template>
  <PanelSection>
    <p class="muted small">
      A probe reports the pressure and its level at a point. More can be added to a finished run.
    </p>
    <NamedPoints group="probes" noun="probe" :point-path="[]" :create="(point) => point" />
  </PanelSection>
</template>
