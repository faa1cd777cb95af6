import { expose } from 'comlink'
import type { Field } from '../../solver/space/field.ts'
import type { Mesh } from '../../solver/mesh/mesh.ts'
import { drawMesh } from '../../solver/post/mesh-scene.ts'
import type { QuantityName, Subject } from '../../solver/post/quantities.ts'
import { ResultScene, skeletonOf, type Drawing, type Picture, type Skeleton } from '../../solver/post/result-scene.ts'

/** A subject less the mesh that the worker has already. */
export type Load = Omit<Subject, 'field'> & { field: Omit<Field, 'mesh'> }

let prepared: { mesh: Mesh; skeleton: Skeleton }
let scene: ResultScene
let sent: Partial<Picture> = {}

const geometry = {
  drawMesh,
  prepare(mesh: Mesh): void {
    prepared = { mesh, skeleton: skeletonOf(mesh) }
  },
  load(subject: Load): void {
    scene = new ResultScene({ ...subject, field: { ...subject.field, mesh: prepared.mesh } }, prepared.skeleton)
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
