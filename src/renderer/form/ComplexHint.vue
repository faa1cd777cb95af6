<template>
  <p class="muted small">
    Values may be complex, as in <code>1.5 - 0.4*i</code>. The time factor is e<sup>+iωt</sup>, and amplitudes are peak
    values, not RMS.
  </p>
  <details class="muted small">
    <summary>What an expression may hold</summary>
    <p>
      The position <code>x y z r theta</code> in metres and radians, the outward normal <code>nx ny nz</code> on a
      boundary, <code>k</code>, <code>freq</code> in hertz, <code>omega</code>, <code>i</code> and <code>pi</code>.
      <code>^</code> is a power. Besides the elementary functions there are <code>besselj</code>, <code>bessely</code>,
      <code>hankel1</code> and <code>hankel2</code>, with the order first. An outgoing wave is <code>exp(-i*k*r)</code>.
    </p>
  </details>
</template>

<style scoped>
code {
  color: var(--text-2);
  font-size: 11px;
  white-space: nowrap;
}
</style>
