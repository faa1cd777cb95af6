# A line source above hard ground: u = (ωρQ/4) (H₀⁽²⁾(kr) + H₀⁽²⁾(kr′)), with r′ the distance from its image.
name: Source above the ground
description: A monopole and its reflection, in a box with a matched layer on three sides.
mesh: { shape: box, min: [-1, 0], max: [1, 1.5], cells: [16, 12] }
frequency: 1000
monopoles:
  source: { at: [0.1, 0.3], volumeVelocity: 0.001 }
pml: { thickness: 0.25, sides: [xmin, xmax, ymax] }
probes:
  listener: [-0.6, 0.9]
farField: {}
