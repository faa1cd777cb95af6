/** The names that an expression may use. */

export const POSITION = ['x', 'y', 'z', 'r', 'theta'] as const
export const NORMAL = ['nx', 'ny', 'nz'] as const
export const SPECTRAL = ['k', 'freq', 'omega'] as const
export const NUMBERS = { i: { re: 0, im: 1 }, pi: { re: Math.PI, im: 0 }, e: { re: Math.E, im: 0 } } as const

// prettier-ignore
export const UNARY = [
  'sqrt', 'exp', 'log', 'log10', 'log2',
  'sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'sinh', 'cosh', 'tanh', 'asinh', 'acosh', 'atanh',
  'abs', 'arg', 're', 'im', 'conj', 'sign', 'step',
] as const
const BINARY = ['pow', 'atan2', 'min', 'max'] as const
export const BESSEL = ['besselj', 'bessely', 'hankel1', 'hankel2'] as const

/** What other tools call the same things. */
export const SYNONYMS: ReadonlyMap<string, string> = new Map(
  Object.entries({ ln: 'log', real: 're', imag: 'im', π: 'pi', θ: 'theta', ω: 'omega' }),
)

export type Variable = (typeof POSITION | typeof NORMAL)[number]
export type Spectral = (typeof SPECTRAL)[number]
export type BesselKind = (typeof BESSEL)[number]
export type Name = Variable | Spectral | keyof typeof NUMBERS
export type FunctionName = (typeof UNARY | typeof BINARY | typeof BESSEL)[number]
export type Arithmetic = '+' | '-' | '*' | '/'

export const NAMES: readonly Name[] = [...POSITION, ...NORMAL, ...SPECTRAL, 'i', 'pi', 'e']
export const FUNCTIONS: readonly FunctionName[] = [...UNARY, ...BINARY, ...BESSEL]

export function isOneOf<Word extends string>(words: readonly Word[], word: string): word is Word {
  return (words as readonly string[]).includes(word)
}
