# A plane wave crosses 400 mm of a porous absorber, and meets a hard end.
name: Duct with a lossy layer
description: A porous absorber by the Delany–Bazley–Miki model, with the power that it dissipates.
mesh: { file: meshes/layered-tube.msh, unit: mm }
frequency: { from: 125, to: 2000, perOctave: 1 }
regions:
  sample: { flowResistivity: 5000 }
boundaries:
  inlet: { type: port, incident: 1 }
probes:
  surface: [600, 25]
adapt: { tolerance: 0.0003 }
