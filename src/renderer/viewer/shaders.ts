import type { Part } from '../../solver/post/parts.ts'
import { STOP_COUNT } from './colour-maps.ts'

/** The vertex data that a layer is drawn with, and how many numbers each has. */
export const ATTRIBUTES = { values: 2, tints: 3, borders: 3 } as const
export type Attribute = keyof typeof ATTRIBUTES

export const PART_CODES: Record<Part, number> = { real: 0, imaginary: 1, magnitude: 2, phase: 3, value: 4 }

/** Stands for NaN, which not every GPU carries. */
export const NO_VALUE = 1e30

const UNIFORMS = `
  uniform vec2 turn;
  uniform int part;
  uniform vec2 range;
  uniform int isLog;
  uniform vec3 stops[${STOP_COUNT}];
  uniform float edgeStrength;
  uniform float lightBelow;
  uniform float pixelRatio;
  uniform int isHatched;`

const FINISH = `
  ambientColor = diffuseColor;
  float stripe = abs(mod((gl_FragCoord.x + gl_FragCoord.y) / pixelRatio, 8.0) - 4.0);
  if (isHatched == 1) opacity *= 1.0 - 0.85 * smoothstep(0.5, 1.7, stripe);`

const FRAGMENTS: Record<Attribute, string> = {
  // The complex value is interpolated and its part taken at each pixel. So the phase has no seam where it wraps,
  // the magnitude has sharp nodes, and moving through the period only changes `turn`, which is e^{iωt}.
  values: `
    vec2 z = vec2(values.x * turn.x - values.y * turn.y, values.x * turn.y + values.y * turn.x);
    float value = values.x;
    if (part == ${PART_CODES.real}) value = z.x;
    if (part == ${PART_CODES.imaginary}) value = z.y;
    if (part == ${PART_CODES.magnitude}) value = length(z);
    if (part == ${PART_CODES.phase}) value = z == vec2(0.0) ? 0.0 : degrees(atan(z.y, z.x));
    if (isLog == 1) value = log(max(value, 1e-37));
    float place = clamp((value - range.x) / (range.y - range.x), 0.0, 1.0) * ${STOP_COUNT - 1}.0;
    int below = clamp(int(place), 0, ${STOP_COUNT - 2});
    diffuseColor = abs(values.x) > 1e24 ? vec3(0.4) : mix(stops[below], stops[below + 1], place - float(below));`,
  tints: 'diffuseColor = tints;',
  // Edges are part of the surface, so they never fight it for depth; they fade before tiny cells would turn to ink.
  borders: `
    vec3 slopes = sqrt(dFdx(borders) * dFdx(borders) + dFdy(borders) * dFdy(borders)) * pixelRatio + 1e-12;
    vec3 gaps = borders / slopes;
    float cover = 1.0 - smoothstep(0.1, 0.95, min(gaps.x, min(gaps.y, gaps.z)));
    float room = mix(0.5, 1.0, smoothstep(2.0, 10.0, 1.0 / max(slopes.x, max(slopes.y, slopes.z))));
    float lightness = dot(diffuseColor, vec3(0.3, 0.59, 0.11));
    vec3 ink = lightness < lightBelow ? vec3(0.9) : diffuseColor * 0.15;
    diffuseColor = mix(diffuseColor, ink, edgeStrength * cover * room);`,
}

/** The changes to vtk.js's own shaders that colour a layer by these attributes, in this order. */
export function shaderReplacements(attributes: readonly Attribute[], isLit: boolean) {
  const each = (line: (name: Attribute, type: string) => string): string =>
    attributes.map((name) => line(name, `vec${ATTRIBUTES[name]}`)).join('\n')
  const after = (shaderType: string, hook: string, code: string) => ({
    shaderType,
    originalValue: `//VTK::${hook}`,
    replacementValue: `//VTK::${hook}\n${code}\n`,
    replaceFirst: true,
    replaceAll: false,
  })
  // With multisampling, a value taken at the pixel's centre could lie far outside a thin triangle.
  const varying = (name: Attribute, type: string): string =>
    `${name === 'borders' ? '' : 'centroid '}varying ${type} ${name};`
  return [
    after(
      'Vertex',
      'Color::Dec',
      `uniform float lift;\n${each((name, type) => `attribute ${type} ${name}MC; ${varying(name, type)}`)}`,
    ),
    after('Vertex', 'PositionVC::Impl', `gl_Position.z -= lift;\n${each((name) => `${name} = ${name}MC;`)}`),
    after('Fragment', 'Color::Dec', `${UNIFORMS}\n${each(varying)}`),
    // A cell may have either orientation, so its triangles do not say which side is the front.
    after('Fragment', 'TCoord::Impl', isLit ? 'if (normalVCVSOutput.z < 0.0) normalVCVSOutput *= -1.0;' : ''),
    after('Fragment', 'Color::Impl', `${each((name) => FRAGMENTS[name])}\n${FINISH}`),
  ]
}
