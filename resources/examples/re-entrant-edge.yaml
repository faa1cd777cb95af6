# −Δu − k²u = 0 in the L-shape × (0, 1), with ∂u/∂n + iku = g all round and g taken from `exact`.
# The time factor is e^{+iωt}, so the wave travels up the z axis, on which ∇u is infinite.
# Its wavenumbers across and along that edge are 0.8 k and 0.6 k.
name: L-prism, refined adaptively
description: A wave runs along a re-entrant edge in 3D, and the tetrahedra gather there.
mesh: { shape: lprism, cells: 2 }
wavenumber: 2
order: 2
exact: besselj(2/3, 0.8*k*sqrt(x^2 + y^2))*cos(2/3*theta)*exp(-0.6*i*k*z)
boundaries:
  '*': { type: absorbing }
adapt: { tolerance: 0.006 }
