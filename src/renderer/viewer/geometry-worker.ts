import { expose } from 'comlink'
import { drawMesh } from '../../solver/post/mesh-scene.ts'
import type { QuantityName, Subject } from '../../solver/post/quantities.ts'
import { ResultScene, type Drawing, type Picture } from '../../solver/post/result-scene.ts'

let scene: ResultScene
let sent: Partial<Picture> = {}

const geometry = {
  drawMesh,
  load(subject: Subject): void {
    scene = new ResultScene(subject)
  },
  spread: (name: QuantityName) => scene.spread(name),
  /** Only the parts of the picture that differ from those of the last one. */
  draw(drawing: Drawing): Partial<Picture> {
    const before = sent
    sent = scene.draw(drawing)
    return Object.fromEntries(Object.entries(sent).filter(([part, value]) => value !== before[part as keyof Picture]))
  },
}

export type Geometry = typeof geometry

expose(geometry)
