# −Δu − k²u = 0 in the unit square, with ∂u/∂n + iku = g on its sides and g taken from `exact`.
# The time factor is e^{+iωt}, so this wave travels towards the origin.
# Example 1 of Li, Liu and Yang (arXiv 2105.01909), whose tables take k = 1, 2 and 8.
name: Plane wave in a square
description: The paper's Example 1. An oblique wave whose error is known exactly.
mesh: { file: meshes/square.msh, refine: 1 }
wavenumber: 20
order: 5
exact: exp(i*k*(x*cos(pi/5) + y*sin(pi/5)))
boundaries:
  '*': { type: absorbing }
probes:
  centre: [0.5, 0.5]
