# u = ρc v · ika / (1 + ika) · (a/r) e^{−ik(r − a)}. A sector is meshed: hard walls stand for the planes of symmetry.
name: Pulsating sphere
description: The simplest radiator, inside an absorbing boundary that allows for spherical spreading.
mesh: { file: meshes/sphere-sector.msh }
frequency: 800
boundaries:
  sphere: { type: velocity, value: 0.001 }
  outer: { type: absorbing, radius: 0.3 }
probes:
  near: [0.12, 0.02, 0.1]
farField: { step: 10 }
