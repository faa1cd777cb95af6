# −Δu − k²u = 0 in (−1, 1)³, with ∂u/∂n + iku = g on its faces and g taken from `exact`.
# The time factor is e^{+iωt}, so this wave travels towards the corner (−1, −1, −1).
# Example 3 of Li, Liu and Yang (arXiv 2105.01909), whose table takes k = 1.
name: Plane wave in a cube
description: The paper's Example 3. An oblique wave through tetrahedra of high order.
mesh: { file: meshes/cube.msh }
wavenumber: 4
order: 4
exact: exp(i*k*(x*sin(pi/4)*cos(pi/5) + y*sin(pi/4)*sin(pi/5) + z*cos(pi/4)))
boundaries:
  '*': { type: absorbing }
probes:
  centre: [0, 0, 0]
