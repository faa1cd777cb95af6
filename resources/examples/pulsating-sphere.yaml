# u = ρc v · ika / (1 + ika) · (a/r) e^{−ik(r − a)}. An eighth is meshed: hard walls stand for the planes of symmetry.
name: Pulsating sphere
description: The simplest radiator, inside an absorbing boundary that allows for spherical spreading.
mesh: { file: meshes/sphere-octant.msh }
frequency: 800
boundaries:
  sphere: { type: velocity, value: 0.001 }
  outer: { type: absorbing, radius: 0.3 }
probes:
  near: [0.1, 0.1, 0.1]
farField: { step: 10 }
