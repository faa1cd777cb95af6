# −Δu − k²u = sin(kr)/r in (−0.5, 0.5)², with ∂u/∂n + iku = g on its sides; the time factor is e^{+iωt}.
# The source and g are both taken from `exact`.
# Example 2 of Li, Liu and Yang (arXiv 2105.01909), who take k = 1 for their table and k = 100 for their picture.
name: Rings from a radial source
description: The paper's Example 2. A spread source drives circular waves, ten wavelengths across.
mesh: { file: meshes/centred-square.msh, refine: 2 }
wavenumber: 60
order: 6
exact: cos(k*r)/k - exp(i*k)/(k*(besselj(0, k) + i*besselj(1, k)))*besselj(0, k*r)
boundaries:
  '*': { type: absorbing }
probes:
  centre: [0, 0]
