/** Bessel functions of real order in the upper half-plane, from their definitions: accurate everywhere, but slow. */
import { complex, I, minus, plus, scaled, times, type Complex } from '../../complex.ts'
import { divide, exp, log, sqrt, type Slot } from './elementary.ts'
import type { BesselKind } from './language.ts'

const conj = (a: Complex) => complex(a.re, -a.im)
/** Unlike the plain quotient, this holds at the huge and tiny values that high orders reach. */
const over = (a: Complex, b: Complex) => applied((z) => divide(z, b), a)
const ONE = complex(1)

function applied(overwrite: (z: Slot) => void, a: Complex): Complex {
  const z = complex(a.re, a.im)
  overwrite(z)
  return z
}

/** e^{iπt}, exact at the multiples of ½ and to full relative accuracy near them. */
function halfTurns(t: number): Complex {
  const quarters = Math.round(2 * t)
  const rest = Math.PI * (t - quarters / 2)
  const [c, s] = [Math.cos(rest), Math.sin(rest)]
  return [complex(c, s), complex(-s, c), complex(-c, -s), complex(s, -c)][quarters & 3]
}

/** Past this s, e^{−s²} is lost in rounding. */
const GAUSSIAN_REACH = 6.8
const TRAPEZOID_STEP = 0.09
/** From this |z| on, the integrand's branch points lie past the Gaussian's reach, whatever the phase of z. */
const FAR = 30

/**
 * K_μ(w) and K_{μ+1}(w) for |μ| ≤ ½. On its path of steepest descent, w (cosh t − 1) = s², the integral
 * ∫ e^{−w cosh t} cosh μt dt is e^{−w} ∫ e^{−s²} cosh μt · 2 ds / √(2w + s²). With s = a sinh v the trapezoidal rule
 * converges geometrically, however near to 0 the branch points ±i √(2w) come.
 */
function besselK(mu: number, w: Complex): [Complex, Complex] {
  const root = applied(sqrt, scaled(2, w))
  const a = Math.min(1, Math.hypot(root.re, root.im))
  let [lower, upper] = [complex(0), complex(0)]
  for (let node = 0, s = 0; s < GAUSSIAN_REACH; s = a * Math.sinh(++node * TRAPEZOID_STEP)) {
    const shifted = applied(sqrt, complex(2 * w.re + s * s, 2 * w.im))
    const halfExpT = over(plus(complex(s), shifted), root) // e^{t/2}
    const expT = times(halfExpT, halfExpT)
    const expMuT = applied(exp, scaled(2 * mu, applied(log, halfExpT)))
    const expNextT = times(expMuT, expT)
    const ds = (node === 0 ? 0.5 : 1) * TRAPEZOID_STEP * Math.sqrt(a * a + s * s)
    const weight = over(complex(Math.exp(-s * s) * ds), shifted)
    lower = plus(lower, times(weight, plus(expMuT, over(ONE, expMuT))))
    upper = plus(upper, times(weight, plus(expNextT, over(ONE, expNextT))))
  }
  const decay = applied(exp, scaled(-1, w))
  return [times(decay, lower), times(decay, upper)]
}

/** H_ν(z) and H_{ν+1}(z) for ν ≥ 0: of the first kind for `side` 1, of the second for −1. */
function hankel(side: 1 | -1, nu: number, z: Complex): [Complex, Complex] {
  const steps = Math.round(nu)
  const mu = nu - steps
  const [k, nextK] = besselK(mu, complex(side * z.im, -side * z.re))
  const factor = (order: number) => scaled(2 / Math.PI, halfTurns((-side * (order + 1)) / 2))
  let [h, next] = [times(factor(mu), k), times(factor(mu + 1), nextK)]
  for (let step = 1; step <= steps; step++) [h, next] = [next, minus(over(scaled(2 * (mu + step), next), z), h)]
  return [h, next]
}

/** J_{ν+1}(z) / J_ν(z), by the recurrence run downwards from an order at which J has died away. */
function ratioOfJ(nu: number, z: Complex): Complex {
  const size = Math.hypot(z.re, z.im)
  let ratio: Complex = complex(0)
  for (let step = Math.ceil(size + 8 * Math.cbrt(size)) + 12; step >= 1; step--) {
    ratio = over(z, minus(complex(2 * (nu + step)), times(z, ratio)))
  }
  return ratio
}

/** J_ν(z) for ν ≥ 0, given H⁽¹⁾ of the orders ν and ν + 1 there. */
function besselJ(nu: number, z: Complex, [h, next]: [Complex, Complex]): Complex {
  if (z.re < 0) {
    const mirrored = complex(-z.re, z.im)
    return times(halfTurns(nu), conj(besselJ(nu, mirrored, hankel(1, nu, mirrored))))
  }
  const size = Math.hypot(z.re, z.im)
  // The upward recurrence of H⁽²⁾ magnifies its errors by about exp(ν² Im z / |z|²).
  const far = size > FAR + nu && nu * nu * z.im <= size * size
  if (!far && !Number.isFinite(next.re + next.im)) return complex(0) // J underflows where H overflows
  const j = far
    ? scaled(0.5, plus(h, hankel(-1, nu, z)[0]))
    : over(complex(0, 2 / Math.PI), times(z, minus(times(ratioOfJ(nu, z), h), next))) // the Wronskian of J and H⁽¹⁾
  return z.im === 0 ? complex(j.re) : j
}

/** Needs z ≠ 0 and Im z ≥ 0. */
function besselDirect(kind: BesselKind, order: number, z: Complex): Complex {
  const nu = Math.abs(order)
  const pair = hankel(1, nu, z)
  const turn = order < 0 ? halfTurns(nu) : ONE
  if (kind === 'hankel1' && z.im > 0) return times(turn, pair[0])
  const j = besselJ(nu, z, pair)
  // On the positive axis J may be far smaller than the rounding of H⁽¹⁾ = J + iY.
  const h = z.im === 0 && z.re > 0 ? complex(j.re, pair[0].im) : pair[0]
  const y = times(I, minus(j, h))
  switch (kind) {
    case 'besselj':
      return turn.im === 0 ? scaled(turn.re, j) : minus(scaled(turn.re, j), scaled(turn.im, y))
    case 'bessely':
      return plus(scaled(turn.im, j), scaled(turn.re, y))
    case 'hankel1':
      return times(turn, h)
    case 'hankel2':
      return times(conj(turn), minus(scaled(2, j), h))
  }
}

/**
 * The first `count` Taylor coefficients of t ↦ C_ν(z + step · t). The first two are computed, and Bessel's equation
 * gives the rest.
 */
export function besselTaylor(kind: BesselKind, order: number, z: Complex, step: number, count: number): Complex[] {
  const q = over(complex(step), z)
  const qq = times(q, q)
  const value = besselDirect(kind, order, z)
  const side = order < 0 ? -1 : 1 // the neighbour further from order 0, so that nothing cancels at small z
  const neighbour = besselDirect(kind, order + side, z)
  const c = [
    complex(0),
    complex(0),
    value,
    minus(scaled(side * order, times(q, value)), scaled(side * step, neighbour)),
  ]
  for (let n = 0; n < count - 2; n++) {
    const [twoBack, oneBack, here, ahead] = c.slice(n)
    const fromDerivatives = plus(
      scaled((n + 1) * (2 * n + 1), times(q, ahead)),
      scaled(n * n - order ** 2, times(qq, here)),
    )
    const fromValue = plus(here, plus(scaled(2, times(q, oneBack)), times(qq, twoBack)))
    c.push(scaled(-1 / ((n + 1) * (n + 2)), plus(fromDerivatives, scaled(step * step, fromValue))))
  }
  return c.slice(2)
}
