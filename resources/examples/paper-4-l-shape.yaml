# −Δu − k²u = 0 in (−1, 1)² without [0, 1) × (−1, 0], with ∂u/∂n + iku = g all round and g taken from `exact`.
# The time factor is e^{+iωt}. ∇u grows as r^(−1/3) at the origin, so halving h divides the error of p by only 2^(2/3).
# Example 4 of Li, Liu and Yang (arXiv 2105.01909), whose table takes k = 1.
name: L-shape, refined uniformly
description: The paper's Example 4. A singular corner slows convergence, whatever the order.
mesh: { file: meshes/lshape.msh }
wavenumber: 8
order: 4
exact: besselj(2/3, k*r)*cos(2/3*theta)
boundaries:
  '*': { type: absorbing }
adapt: { marking: uniform, steps: 2 }
