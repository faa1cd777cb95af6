# u = iωρQ e^{−ikr} / 4πr. One part in 24 of the space is meshed, and the source puts its volume into that part: Q = 0.024 m³/s.
name: Point source in free space
description: A monopole in a spherical matched layer, with its power and its far field.
mesh: { file: meshes/ball-in-layer.msh }
frequency: 500
order: 3
monopoles:
  source: { at: [0, 0, 0], volumeVelocity: 0.001 }
pml: { region: layer }
probes:
  close: [0.002, 0.0005, 0.001]
  far: [0.2, 0.05, 0.1]
farField: { plane: xz, step: 10 }
