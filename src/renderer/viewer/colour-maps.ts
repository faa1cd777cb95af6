import vtkColorTransferFunction from '@kitware/vtk.js/Rendering/Core/ColorTransferFunction'
import vtkColorMaps from '@kitware/vtk.js/Rendering/Core/ColorTransferFunction/ColorMaps'
import { useMemoize } from '@vueuse/core'
import type { Vector } from '../../solver/mesh/vector.ts'
import type { Part } from '../../solver/post/parts.ts'
import { token } from '../theme/theme.ts'

/** `isDark` says that lines show best on it in white. */
export const COLOUR_MAPS = {
  viridis: { label: 'Viridis', preset: 'Viridis (matplotlib)', isDark: true },
  inferno: { label: 'Inferno', preset: 'Inferno (matplotlib)', isDark: true },
  grey: { label: 'Grey', preset: 'Grayscale', isDark: true },
  coolWarm: { label: 'Cool to warm (diverging)', preset: 'Cool to Warm', isDark: false },
  purpleOrange: { label: 'Purple to orange (diverging)', preset: 'PuOr', isDark: false },
  hues: { label: 'Hues (cyclic)', preset: 'hue_L60', isDark: false },
  iceFire: { label: 'Ice and fire (cyclic)', preset: 'erdc_iceFire_L', isDark: true },
}

export type ColourMapName = keyof typeof COLOUR_MAPS

export const USUAL_MAP: Record<Part, ColourMapName> = {
  real: 'coolWarm',
  imaginary: 'coolWarm',
  magnitude: 'viridis',
  value: 'viridis',
  phase: 'hues',
}

export const STOP_COUNT = 33

/** Evenly spaced colours: red, green and blue from 0 to 1. */
export const stopsOf = useMemoize((name: ColourMapName): Vector[] => {
  const map = vtkColorTransferFunction.newInstance()
  map.applyColorMap(vtkColorMaps.getPresetByName(COLOUR_MAPS[name].preset))
  map.setMappingRange(0, STOP_COUNT - 1)
  const stops = Array.from({ length: STOP_COUNT }, (_, stop) => {
    const colour: [number, number, number] = [0, 0, 0]
    map.getColor(stop, colour)
    return colour
  })
  map.delete()
  return stops
})

export const cssOf = (colour: Vector): string => `rgb(${colour.map((share) => Math.round(255 * share)).join(' ')})`

const parse = useMemoize((css: string): Vector => {
  const context = new OffscreenCanvas(1, 1).getContext('2d', { willReadFrequently: true })!
  context.fillStyle = css
  context.fillRect(0, 0, 1, 1)
  const [red, green, blue] = context.getImageData(0, 0, 1, 1).data
  return [red / 255, green / 255, blue / 255]
})

/** Any CSS colour. With `var(--name)` in it, an effect that calls this follows the theme. */
export const rgbOf = (css: string): Vector => parse(css.replace(/var\((--[\w-]+)\)/g, (_, name: string) => token(name)))
