/** A duct of air that takes in a plane wave of 1 Pa and reflects nothing, so that u = e^{−ikx} all along it. */
export const duct = (changes = {}) => ({
  name: 'Duct',
  mesh: { shape: 'box', min: [0, 0], max: [1, 0.25], cells: [8, 2] },
  frequency: 343.2,
  order: 5,
  boundaries: { xmin: { type: 'port', incident: 1 }, xmax: { type: 'port' } },
  probes: { end: [1, 0.1] },
  ...changes,
})

/** The level of 1 Pa peak. */
export const ONE_PASCAL_DB = 20 * Math.log10(1 / (Math.SQRT2 * 20e-6))
