import { watch } from 'vue'
import type { Run } from '../../main/protocol/records.ts'
import { api } from '../api/client.ts'
import type ResultView from '../viewer/ResultView.vue'

type View = InstanceType<typeof ResultView>

const SIZE = { width: 256, height: 160 }

/** Tells whether it succeeded. A run is whole without its picture, so a failure is not worth a message. */
export const saveThumbnail = (id: string, view: View): Promise<boolean> =>
  view
    .capture({ ...SIZE, annotations: false })
    .then((png) => api.saveThumbnail(id, png))
    .then(
      () => true,
      () => false,
    )

/**
 * Saves a picture of a run's last step once the run has ended. `view` is the view while it shows that step.
 * Returns the function to call whenever the view has drawn.
 */
export function useThumbnail(run: () => Run, view: () => View | null | undefined): () => void {
  let pictured = run().hasThumbnail && run().status !== 'running' ? run().stepCount : 0
  let drawn = 0

  async function save(): Promise<void> {
    const { run: id, status, stepCount } = run()
    if (status === 'running' || stepCount === pictured || stepCount !== drawn || !view()) return
    pictured = stepCount
    if (!(await saveThumbnail(id, view()!))) pictured = 0
  }

  watch(() => run().status, save, { flush: 'post' })
  return () => {
    if (view()) drawn = run().stepCount
    void save()
  }
}
