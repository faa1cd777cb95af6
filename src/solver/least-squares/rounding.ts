import type { MethodFigures } from '../method/results.ts'

/** Divergence-free fields weigh (kh)² against the rest of J, and rounding swamps them not far below this k·h. */
export const SMALLEST_KH = 1e-5
/** At fifty times this, an error of 40% has passed for 0.01%. */
const LARGEST_ASPECT = 1e4

/** `aspect` is that of the flattest cell. */
export function roundingWarnings(wavenumber: number, { cellSize, solver }: MethodFigures, aspect: number): string[] {
  const warnings: string[] = []
  // Conjugate gradients lose p sooner than a factorisation does.
  if (wavenumber * cellSize.min < SMALLEST_KH / (solver.method === 'iterative' ? 1 : 4))
    warnings.push(
      `The smallest cell has k·h = ${(wavenumber * cellSize.min).toExponential(1)}, where rounding may affect p. ` +
        'Check the frequency and the unit of the mesh.',
    )
  if (aspect > LARGEST_ASPECT)
    warnings.push(
      `The flattest cell is ${aspect.toExponential(0)} times as long as it is high, so rounding may spoil the answer ` +
        'without raising its expected error. Mesh again with better-shaped cells.',
    )
  return warnings
}
