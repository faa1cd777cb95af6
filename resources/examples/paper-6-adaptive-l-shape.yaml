# −Δu − k²u = 0 in (−1, 1)² without [0, 1) × (−1, 0], with ∂u/∂n + iku = g all round and g taken from `exact`.
# The time factor is e^{+iωt}. Bisection gathers cells at the origin, where ∇u is infinite, until the errors
# fall as they do for a smooth solution: as 1/N for u and 1/√N for p, in N unknowns.
# Example 6 of Li, Liu and Yang (arXiv 2105.01909).
name: L-shape, refined adaptively
description: The paper's Example 6. The mesh finds the singular corner and wins back the full rate.
mesh: { file: meshes/lshape.msh }
wavenumber: 1
order: 1
exact: besselj(2/3, k*r)*cos(2/3*theta)
boundaries:
  '*': { type: absorbing }
adapt: { fraction: 0.45, tolerance: 0.0015 }
