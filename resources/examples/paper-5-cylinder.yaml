# −Δu − k²u = 0 in the ring 1 < r < 2, with u = g₀ inside and ∂u/∂n + iku = g outside, both taken from `exact`.
# The time factor is e^{+iωt}, under which hankel1 comes inwards; write hankel2 for the wave that goes out.
# Example 5 of Li, Liu and Yang (arXiv 2105.01909), who take m = 1 on 8,908 cells.
name: Waves round a cylinder
description: The paper's Example 5. The cos 4θ mode of a cylinder, given as a pressure on its wall.
mesh: { file: meshes/annulus.msh }
wavenumber: pi
order: 4
exact: hankel1(4, k*r)*cos(4*theta)/hankel1(4, k)
boundaries:
  inner: { type: pressure }
  outer: { type: absorbing }
probes:
  midway: [1.5, 0]
