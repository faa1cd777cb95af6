# −Δu − k²u = 0 in (−1, 1)³ without [0, 1)³. The notch's three faces vibrate with an inward velocity v of 1 mm/s,
# so ∂u/∂n = iωρv there, and sound leaves by the others, where ∂u/∂n + iku = 0. The time factor is e^{+iωt}.
# There is no exact solution. ∇u is infinite along the notch's three edges and at the vertex where they meet.
name: Fichera corner, refined adaptively
description: A cube is driven from its notch, and the mesh closes in on three edges and a vertex.
mesh: { shape: fichera, cells: 2 }
wavenumber: 2
order: 3
boundaries:
  corner: { type: velocity, value: 0.001 }
  outer: { type: absorbing }
probes:
  opposite: [-0.5, -0.5, -0.5]
adapt: { steps: 4 }
