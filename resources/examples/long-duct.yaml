# u = e^{−ikx} over ten wavelengths, on three cells a wavelength. Set `order: 3` and remove `adapt` to see it fade.
name: Long duct
description: Too low an order would only damp this wave. The automatic order keeps its amplitude.
mesh: { shape: box, min: [0, 0], max: [3.432, 0.1], cells: [30, 1] }
frequency: 1000
order: auto
boundaries:
  xmin: { type: port, incident: 1 }
  xmax: { type: port }
probes:
  end: [3.432, 0.05]
adapt: { tolerance: 0.001 }
