import vtkDataArray from '@kitware/vtk.js/Common/Core/DataArray'
import vtkPolyData from '@kitware/vtk.js/Common/DataModel/PolyData'
import vtkActor from '@kitware/vtk.js/Rendering/Core/Actor'
import vtkMapper from '@kitware/vtk.js/Rendering/Core/Mapper'
import { computed, onScopeDispose, watchEffect } from 'vue'
import type { Layer } from '../../solver/post/layer.ts'
import type { Part, Scale } from '../../solver/post/parts.ts'
import { rgbOf, stopsOf, type ColourMapName } from './colour-maps.ts'
import { ATTRIBUTES, NO_VALUE, PART_CODES, shaderReplacements, type Attribute } from './shaders.ts'
import type { Chart, Stage } from './use-stage.ts'

/** A layer, perhaps with red, green and blue for each vertex. */
export type TintedLayer = Layer & { readonly tints?: Float32Array }

/** How a layer's values become colours. */
export interface Palette {
  readonly part: Part
  readonly time: number
  readonly scale: Scale
  readonly map: ColourMapName
}

interface Look {
  /** A CSS colour, for a layer without values or tints. */
  colour?: string
  palette?: Palette
  opacity?: number
  isHatched?: boolean
  /** Unlit colours are exactly those of the legend. */
  isLit?: boolean
  /** How strongly to draw the mesh's edges, from 0 to 1. */
  edges?: number
  /** `either` suits each cell's own colour; on colours that vary along an edge it would look broken. */
  edgeInk?: 'dark' | 'light' | 'either'
  /** In pixels: how wide lines are, and how far the layer is brought forward to show on a surface that it lies in. */
  width?: number
  lift?: number
  /** Leaves out the triangles that run anticlockwise. */
  backOnly?: boolean
}

/** The part of vtk.js's shader program that is used here; it has no declarations. */
interface Program {
  isUniformUsed(name: string): boolean
  setUniformf(name: string, value: number): void
  setUniformi(name: string, value: number): void
  setUniform2f(name: string, x: number, y: number): void
  setUniform3fv(name: string, values: number[]): void
}

/** Edges are light on colours of less than this lightness. */
const LIGHT_BELOW = { dark: -1, either: 0.33, light: 2 }
const AMBIENT = 0.6

function toPolyData(layer: TintedLayer, { origin, size }: Chart): vtkPolyData {
  const { corners, positions, indices, normals } = layer
  const data = vtkPolyData.newInstance()
  const points = new Float32Array(positions.length)
  for (let slot = 0; slot < points.length; slot++) points[slot] = (positions[slot] - origin[slot % 3]) / size
  data.getPoints().setData(points, 3)

  const cells = new Uint32Array((indices.length / corners) * (corners + 1))
  for (let slot = 0, at = 0; slot < indices.length; slot++) {
    if (slot % corners === 0) cells[at++] = corners
    cells[at++] = indices[slot]
  }
  const cellArray = corners === 2 ? data.getLines() : data.getPolys()
  cellArray.setData(cells)

  const pointData = data.getPointData()
  if (normals)
    pointData.setNormals(vtkDataArray.newInstance({ name: 'normals', values: normals, numberOfComponents: 3 }))
  for (const name of attributesOf(layer)) {
    const values =
      name === 'values' ? layer.values!.map((value) => (Number.isFinite(value) ? value : NO_VALUE)) : layer[name]
    pointData.addArray(vtkDataArray.newInstance({ name, values, numberOfComponents: ATTRIBUTES[name] }))
  }
  return data
}

const attributesOf = (layer: TintedLayer): Attribute[] =>
  (Object.keys(ATTRIBUTES) as Attribute[]).filter((name) => layer[name])

function setUniforms(
  program: Program,
  { palette, edges = 0, edgeInk = 'either', lift = 0, isHatched }: Look,
  { pixel }: Stage,
): void {
  program.setUniformf('lift', lift * pixel.depth)
  program.setUniformf('pixelRatio', pixel.ratio)
  program.setUniformi('isHatched', isHatched ? 1 : 0)
  if (program.isUniformUsed('edgeStrength')) {
    program.setUniformf('edgeStrength', edges)
    program.setUniformf('lightBelow', LIGHT_BELOW[edgeInk])
  }
  if (!palette || !program.isUniformUsed('part')) return
  const { min, max, log } = palette.scale
  const angle = (palette.time * Math.PI) / 180
  program.setUniformi('part', PART_CODES[palette.part])
  program.setUniform2f('turn', Math.cos(angle), Math.sin(angle))
  program.setUniformi('isLog', Number(log))
  program.setUniform2f('range', log ? Math.log(min) : min, log ? Math.log(max) : max)
  program.setUniform3fv('stops', stopsOf(palette.map).flat())
}

/** Keeps a layer on the stage. Later layers are drawn later; those `onTop` are hidden by no others. */
export function useLayer(
  stage: Stage,
  source: () => TintedLayer | undefined,
  styling: () => Look,
  onTop = false,
): void {
  const [layer, look] = [computed(source), computed(styling)]
  const isLit = computed(() => look.value.isLit ?? false)
  const renderer = stage.renderers[Number(onTop)]
  const mapper = vtkMapper.newInstance({ scalarVisibility: false })
  // Blending in drawing order is enough here, and unlike vtk.js's translucent pass it keeps multisampling.
  const actor = vtkActor.newInstance({ forceOpaque: true })
  actor.setMapper(mapper)
  renderer.addActor(actor)
  const callback = (_: unknown, helper: { getProgram(): Program }): void =>
    setUniforms(helper.getProgram(), look.value, stage)

  watchEffect((onCleanup) => {
    const shown = layer.value?.indices.length ? layer.value : undefined
    actor.setVisibility(shown !== undefined)
    stage.requestRender()
    if (!shown) return
    const data = toPolyData(shown, stage.chart.value)
    mapper.setCustomShaderAttributes(attributesOf(shown))
    mapper.setViewSpecificProperties({
      OpenGL: { ShaderReplacements: shaderReplacements(attributesOf(shown), isLit.value) },
      ShadersCallbacks: [{ callback }],
    })
    mapper.setInputData(data)
    onCleanup(() => data.delete())
  })

  watchEffect(() => {
    const { colour = 'white', opacity = 1, width = 1, backOnly = false } = look.value
    const property = actor.getProperty()
    property.setColor(...rgbOf(colour))
    property.set({
      opacity,
      lighting: isLit.value,
      ambient: AMBIENT,
      diffuse: 1 - AMBIENT,
      lineWidth: width * Math.round(devicePixelRatio),
      frontfaceCulling: backOnly,
    })
    stage.requestRender()
  })

  onScopeDispose(() => {
    renderer.removeActor(actor)
    for (const owned of [actor, mapper]) owned.delete()
  })
}
