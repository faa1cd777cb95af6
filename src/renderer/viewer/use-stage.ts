import '@kitware/vtk.js/Rendering/OpenGL/Profiles/Geometry'
import vtkLight from '@kitware/vtk.js/Rendering/Core/Light'
import vtkRenderer from '@kitware/vtk.js/Rendering/Core/Renderer'
import vtkRenderWindow from '@kitware/vtk.js/Rendering/Core/RenderWindow'
import vtkOpenGLRenderWindow from '@kitware/vtk.js/Rendering/OpenGL/RenderWindow'
import { useDevicePixelRatio, useEventListener } from '@vueuse/core'
import { computed, onUnmounted, ref, shallowRef, watchEffect, type ComputedRef, type Ref } from 'vue'
import { centreOf, diagonalOf, distance, minus, plus, times, type Box, type Vector } from '../../solver/mesh/vector.ts'
import { FROM_ABOVE, OBLIQUE, Projection, type Camera, type Size } from '../../solver/post/camera.ts'
import { token } from '../theme/theme.ts'

interface StageOptions {
  camera(): Camera
  box(): Box
  /** A flat model is seen from above, and cannot be turned. */
  isFlat(): boolean
  /** Draws over the picture, in CSS pixels. */
  annotate(context: CanvasRenderingContext2D, projection: Projection): void
}

interface CaptureOptions {
  /** In pixels. By default, twice the size on screen. */
  width?: number
  height?: number
  /** Without them the model alone is drawn, fitted to the picture, on a transparent background. */
  annotations?: boolean
}

/** The GPU works in single precision, so it is given (x − origin) / size, with the origin kept near what is in view. */
export interface Chart {
  readonly origin: Vector
  readonly size: number
}

export interface Stage extends StageOptions {
  readonly canvases: readonly HTMLCanvasElement[]
  /** The second is drawn over the first, whatever their depths. */
  readonly renderers: readonly vtkRenderer[]
  /** Why nothing can be drawn, if so. */
  readonly fault: Ref<'missing' | 'lost' | undefined>
  readonly size: Ref<Size | undefined>
  readonly projection: ComputedRef<Projection>
  readonly chart: ComputedRef<Chart>
  /** How far before and behind the focus anything is drawn. */
  readonly depth: ComputedRef<number>
  /** For the frame being drawn: device pixels in a CSS pixel, and the depth of a CSS pixel in clip space. */
  readonly pixel: { ratio: number; depth: number }
  /** Whether a frame is still to come. */
  readonly isPending: Ref<boolean>
  requestRender(): void
  capture(options?: CaptureOptions): Promise<Blob>
}

/** The camera is at rest once it has not moved for this long. */
export const REST_MS = 120

/** In heights of the view: the depth that 24 bits resolve to a small part of a pixel. */
const MOST_DEPTH = 500
/** In heights of the view: how far the origin may be before rounding nears a hundredth of a pixel. */
const MOST_DRIFT = 50

function createScene(canvas: HTMLCanvasElement) {
  const window = vtkRenderWindow.newInstance({ numberOfLayers: 2 })
  const view = vtkOpenGLRenderWindow.newInstance({ canvas })
  const renderers = [0, 1].map((layer) => vtkRenderer.newInstance({ layer }))
  // Off to one side, so that the faces of a box differ from every standard view.
  const light = vtkLight.newInstance({ position: [-0.1, 0.5, 1], intensity: 1.15 })
  light.setLightTypeToCameraLight()
  const camera = renderers[0].getActiveCamera()
  camera.setParallelProjection(true)
  renderers[1].setActiveCamera(camera)
  renderers[1].setPreserveColorBuffer(true)
  window.addView(view)
  for (const renderer of renderers) {
    renderer.setBackground(0, 0, 0, 0)
    renderer.addLight(light)
    window.addRenderer(renderer)
  }
  return { view, renderers, camera, owned: [view, window, ...renderers, light, camera] }
}

/** A vtk.js scene with a canvas for annotations over it. Whoever shows it places `canvases` and sets `size`. */
export function useStage(options: StageOptions): Stage {
  const [canvas, overlay] = [document.createElement('canvas'), document.createElement('canvas')]
  const gl = canvas.getContext('webgl2', { powerPreference: 'high-performance' })
  const fault: Stage['fault'] = ref(gl ? undefined : 'missing')
  useEventListener(canvas, 'webglcontextlost', () => (fault.value = 'lost'))
  const { view, renderers, camera, owned } = createScene(canvas)
  const { pixelRatio } = useDevicePixelRatio()
  const size = shallowRef<Size>()
  const pixel = { ratio: 1, depth: 0 }
  const isPending = ref(false)
  let request = 0

  const bearing = computed(() => (options.isFlat() ? FROM_ABOVE : (options.camera().bearing ?? OBLIQUE)))
  const projection = computed(
    () =>
      new Projection(size.value ?? { width: 800, height: 600 }, bearing.value, options.camera().frame, options.box()),
  )
  const chart = computed<Chart>((last) => {
    const { focus, span } = projection.value.frame
    const size = 2 ** Math.round(Math.log2(diagonalOf(options.box())))
    return last?.size === size && distance(last.origin, focus) < MOST_DRIFT * span ? last : { origin: focus, size }
  })
  const depthIn = ({ frame }: Projection): number =>
    Math.min(MOST_DEPTH * frame.span, distance(frame.focus, centreOf(options.box())) + 2 * diagonalOf(options.box()))

  function render(shot: Projection, ratio: number): void {
    const { origin, size: unit } = chart.value
    const focus = times(minus(shot.frame.focus, origin), 1 / unit)
    const [span, depth] = [shot.frame.span / unit, depthIn(shot) / unit]
    // The camera stands close, even inside the model: shading takes differences of distances from it.
    camera.setFocalPoint(...focus)
    camera.setPosition(...plus(focus, shot.toward, span))
    camera.setViewUp(...shot.up)
    camera.setParallelScale(span / 2)
    camera.setClippingRange(span - depth, span + depth)
    Object.assign(pixel, { ratio, depth: shot.pixel / depthIn(shot) })
    view.setSize(Math.round(ratio * shot.size.width), Math.round(ratio * shot.size.height))
    view.traverseAllPasses()
  }

  function renderOnScreen(): void {
    if (size.value && !fault.value) render(projection.value, pixelRatio.value)
  }

  function requestRender(): void {
    if (request) return
    isPending.value = true
    request = requestAnimationFrame(() => {
      request = 0
      isPending.value = false
      renderOnScreen()
    })
  }

  function contextOf(target: HTMLCanvasElement, { width, height }: Size, ratio: number): CanvasRenderingContext2D {
    const pixels = { width: Math.round(ratio * width), height: Math.round(ratio * height) }
    if (target.width !== pixels.width || target.height !== pixels.height) Object.assign(target, pixels)
    // Off the GPU, whose first use for text and gradients costs more than drawing them ever does.
    const context = target.getContext('2d', { willReadFrequently: true })!
    context.reset()
    context.scale(ratio, ratio)
    return context
  }

  async function capture({ width, height, annotations = true }: CaptureOptions = {}): Promise<Blob> {
    if (fault.value) throw new Error('There is no picture to save, since WebGL 2 is not available.')
    const onScreen = projection.value
    const aspect = onScreen.size.width / onScreen.size.height
    const ratio = width || height ? 1 : 2
    const shotWidth = width ?? (height ? height * aspect : onScreen.size.width)
    const shotSize = { width: shotWidth, height: height ?? shotWidth / aspect }
    const shot = annotations
      ? new Projection(shotSize, bearing.value, options.camera().frame, options.box())
      : new Projection(shotSize, bearing.value, undefined, options.box(), [{ width: 4, height: 4 }])
    const context = contextOf(document.createElement('canvas'), shotSize, ratio)
    context.fillStyle = annotations ? token('--canvas') : 'transparent'
    context.fillRect(0, 0, shotSize.width, shotSize.height)
    render(shot, ratio)
    context.drawImage(canvas, 0, 0, shotSize.width, shotSize.height)
    renderOnScreen()
    if (annotations) options.annotate(context, shot)
    return new Promise((resolve, reject) =>
      context.canvas.toBlob((blob) => (blob ? resolve(blob) : reject(new Error('The picture is too large to save.')))),
    )
  }

  const fontsLoaded = ref(0)
  useEventListener(document.fonts, 'loadingdone', () => fontsLoaded.value++)
  watchEffect(() => {
    void fontsLoaded.value
    if (size.value && !fault.value) options.annotate(contextOf(overlay, size.value, pixelRatio.value), projection.value)
  })
  watchEffect(() => {
    void [projection.value, pixelRatio.value]
    requestRender()
  })

  // After the component's scope has stopped, so that layers leave a scene that still exists.
  onUnmounted(() => {
    cancelAnimationFrame(request)
    for (const object of owned) object.delete()
    // A page may hold only a few contexts, and the collector is slow to free them.
    gl?.getExtension('WEBGL_lose_context')?.loseContext()
  })

  const depth = computed(() => depthIn(projection.value))
  const canvases = [canvas, overlay]
  return {
    ...options,
    canvases,
    renderers,
    fault,
    size,
    projection,
    chart,
    depth,
    pixel,
    isPending,
    requestRender,
    capture,
  }
}
