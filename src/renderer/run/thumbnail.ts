import { watch } from 'vue'
import type { Run } from '../../main/protocol/records.ts'
import { api } from '../api/client.ts'
import type ResultView from '../viewer/ResultView.vue'

const SIZE = { width: 256, height: 160 }

/**
 * Saves a picture of a run's last step once the run has ended. `view` is the view while it shows that step.
 * Returns the function to call whenever the view has drawn.
 */
export function useThumbnail(
  run: () => Run,
  view: () => InstanceType<typeof ResultView> | null | undefined,
): () => void {
  let pictured = run().hasThumbnail && run().status !== 'running' ? run().stepCount : 0
  let drawn = 0

  async function save(): Promise<void> {
    const { run: id, status, stepCount } = run()
    if (status === 'running' || stepCount === pictured || stepCount !== drawn || !view()) return
    pictured = stepCount
    // A run is whole without its picture, so a failure here is not worth a message.
    await view()!
      .capture({ ...SIZE, annotations: false })
      .then((png) => api.saveThumbnail(id, png))
      .catch(() => (pictured = 0))
  }

  watch(() => run().status, save, { flush: 'post' })
  return () => {
    if (view()) drawn = run().stepCount
    void save()
  }
}
