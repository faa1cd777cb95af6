# One wall of a rigid box vibrates in the shape of the mode (2, 1, 1).
name: Box near a resonance
description: A rigid box driven 1% below a resonance, where errors are magnified.
mesh: { shape: box, min: [0, 0, 0], max: [1, 0.7, 0.6], cells: [3, 2, 2] }
frequency: 0.99 * 343.2/2 * sqrt((2/1)^2 + (1/0.7)^2 + (1/0.6)^2)
boundaries:
  xmin: { type: velocity, value: 0.001 * cos(pi*y/0.7) * cos(pi*z/0.6) }
probes:
  corner: [1, 0.7, 0.6]
adapt: { tolerance: 0.0005 }
