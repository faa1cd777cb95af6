import { unpack } from '../../main/protocol/packing.ts'
import type { StepAddress, StepRecord } from '../../main/protocol/records.ts'
import type { Field } from '../../solver/space/field.ts'
import type { Mesh } from '../../solver/mesh/mesh.ts'
import type { StepFigures } from '../../solver/study/results.ts'
import { ApiError, type Transport } from './transport.ts'

/** A step without its coefficients, which are most of its bytes. */
export interface SavedStep {
  readonly figures: StepFigures
  /** In metres. */
  readonly mesh: Mesh
  /** Empty if the step has none. */
  readonly indicators: Float64Array
  /**
   * Each call gives coefficients of the caller's own, which it may hand to a worker without a copy. A field that was
   * saved without p comes without it.
   */
  field(withP: boolean, signal?: AbortSignal): Promise<Field>
}

const pathOf = ({ run, result, step }: StepAddress): string =>
  `runs/${run}/results/${result ?? 'last'}/steps/${step ?? 'last'}`

export async function loadStep(http: Transport, address: StepAddress, signal?: AbortSignal): Promise<SavedStep> {
  const { figures, arrays, ...found } = await http.json<StepRecord>('GET', pathOf(address), undefined, signal)
  if (!arrays) throw new ApiError('Only the figures of this step were kept. Run again, keeping every field.', 404)
  const arriving = Promise.all([
    http.bytes(`arrays/${arrays.mesh}`, signal).then(unpack<Mesh>),
    arrays.indicators ? http.bytes(`arrays/${arrays.indicators}`, signal) : new ArrayBuffer(0),
    arrays.orders ? http.bytes(`arrays/${arrays.orders}`, signal) : undefined,
  ])
  // Most views begin with u, so it sets out at once. Whoever takes it hears of a failure.
  const pathOfU = `${pathOf(found)}/u`
  let early: Promise<ArrayBuffer> | undefined = http.bytes(pathOfU, signal)
  early.catch(() => {})

  const [mesh, indicators, orders] = await arriving
  const space = { mesh, order: figures.order, ...(orders && { orders: new Uint8Array(orders) }) }
  return {
    figures,
    mesh,
    indicators: new Float64Array(indicators),
    async field(withP, later) {
      const bytes = withP ? http.bytes(`arrays/${arrays.coefficients}`, later) : (early ?? http.bytes(pathOfU, later))
      early = undefined
      return { ...space, coefficients: new Float64Array(await bytes) }
    },
  }
}
