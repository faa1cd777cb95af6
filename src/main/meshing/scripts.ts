// The scripts that Gmsh is given, in pieces. Their variables begin with "helmholtz", to keep clear of a user's.
import type { LengthUnit } from '../../solver/formats/draft.ts'
import { METRES_PER_UNIT } from '../../solver/problem/case.ts'
import type { Bodies } from './bodies.ts'
import { enterStage, OUTPUT, PATH_VARIABLE } from './run-gmsh.ts'

export const MESH_FILE = 'mesh.msh'
/** A line for each entity of a CAD file: its dimension, number and label. */
export const LABELS_FILE = 'labels.txt'
/** A line for each thing measured: a word for the kind of line, then numbers. */
export const FACTS_FILE = 'facts.txt'

/** Gmsh's words for the entities of each dimension. */
export const KINDS = ['Point', 'Curve', 'Surface', 'Volume'] as const

/** Included, because Gmsh drops statements from the last line of a file that it opens, if that has no line end. */
export const INCLUDE_SCRIPT = `Include Str(${PATH_VARIABLE});`

/** Repeats `body` for each entity of some dimensions, whose number is then `helmholtzTag`. */
const forEntities = (dims: number[], body: (dim: number, kind: string) => string): string =>
  dims
    .map(
      (dim) => `
helmholtzTags() = ${KINDS[dim]}{:};
For helmholtzIndex In {0 : #helmholtzTags() - 1}
  helmholtzTag = helmholtzTags(helmholtzIndex);
  ${body(dim, KINDS[dim])}
EndFor`,
    )
    .join('')

const GROUP_EACH_ENTITY = forEntities([1, 2, 3], (_, kind) => `Physical ${kind}(helmholtzTag) = {helmholtzTag};`)

const noteFact = (word: string, ...values: (string | number)[]): string =>
  `Printf("${word}${' %.17g'.repeat(values.length)}", ${values.join(', ')}) >> "${OUTPUT}/${FACTS_FILE}";`

/** The default of Geometry.Tolerance. */
const GMSH_TOLERANCE = 1e-8

/** Sewing makes no solid of faces that have a pole or an apex, nor of a single closed face. */
const CLOSE_LOOSE_FACES = `
loose() = Surface{:};
loose() -= Abs(Boundary{ Volume{:}; });
rim() = CombinedBoundary{ Surface{loose()}; };
If (#loose() > 0 && #rim() == 0)
  faces() = Surface{:};
  shell = newsl;
  Surface Loop(shell) = {loose()};
  Volume(newv) = {shell};
  // The volume holds mended copies of some faces. Gmsh deletes only what nothing uses.
  Delete{ Surface{:}; }
  Delete{ Curve{:}; }
  kept() = Surface{:};
  If (#kept() < #faces())
    Error("some loose faces could not be made into a solid");
  EndIf
EndIf`

/** Where Gmsh makes any solid, it drops the faces that it made none of. So they are counted first. */
const sew = (file: string, gap: number): string => `
Geometry.OCCSewFaces = 1;
Geometry.Tolerance = ${gap};
Merge "${file}";
sewn() = Surface{:};
Delete Model;
Geometry.OCCMakeSolids = 1;
Merge "${file}";
inSolids() = Surface{:};
If (#inSolids() < #sewn())
  Delete Model;
  Geometry.OCCMakeSolids = 0;
  Merge "${file}";
EndIf
${CLOSE_LOOSE_FACES}
Geometry.Tolerance = ${GMSH_TOLERANCE};`

const volumeFor = (shells: number[][]): string => `
shell = newsl;
${shells.map((faces, index) => `Surface Loop(shell + ${2 * index}) = {${faces}};`).join('\n')}
Volume(newv) = {shell : shell + ${2 * (shells.length - 1)} : 2};`

const partInto = (bodies: Bodies): string => `
Delete{ Volume{:}; }
${bodies.map(volumeFor).join('')}
Delete{ Surface{:}; }
Delete{ Curve{:}; }`

/** Reads a CAD file. Loose faces enclose nothing until they are sewn, across gaps of up to `gap` millimetres. */
export const importCad = (file: string, unit: LengthUnit, gap?: number, bodies?: Bodies): string => `
SetFactory("OpenCASCADE");
Geometry.OCCImportLabels = 1;
${gap ? sew(file, gap) : `Merge "${file}";`}
${bodies ? partInto(bodies) : ''}
// OpenCASCADE converts every model to millimetres.
Mesh.ScalingFactor = ${METRES_PER_UNIT.mm / METRES_PER_UNIT[unit]};
// Bodies that touch must share their faces.
volumes() = Volume{:};
surfaces() = Surface{:};
If (#volumes() > 1)
  BooleanFragments{ Volume{:}; Delete; }{}
ElseIf (#volumes() == 0 && #surfaces() > 1)
  BooleanFragments{ Surface{:}; Delete; }{}
EndIf
${GROUP_EACH_ENTITY}
${forEntities(
  [1, 2, 3],
  (dim, kind) =>
    `Printf(StrCat(Sprintf("${dim} %.0f ", helmholtzTag), Str(${kind}{helmholtzTag}))) >> "${OUTPUT}/${LABELS_FILE}";`,
)}
`

/** Follows the model. It keeps the groups as they are, and takes over the options of order and format. */
export const AFTER_MODEL = `
General.Verbosity = 2;
General.Terminal = 1;
General.AbortOnError = 0;
${enterStage('meshing')}
// Once there are groups Gmsh saves nothing else, so a domain that has none needs one.
helmholtzVolumes() = Volume{:};
helmholtzGroups3() = Physical Volume{:};
helmholtzGroups2() = Physical Surface{:};
helmholtzGroups1() = {Physical Curve{:}, Physical Point{:}};
If (#helmholtzVolumes() > 0 && #helmholtzGroups3() == 0 && #helmholtzGroups2() + #helmholtzGroups1() > 0)
  Physical Volume(1) = Volume{:};
ElseIf (#helmholtzVolumes() == 0 && #helmholtzGroups2() == 0 && #helmholtzGroups1() > 0)
  Physical Surface(1) = Surface{:};
EndIf
Mesh.ElementOrder = 1;
Mesh.SecondOrderLinear = 0;
Mesh.SecondOrderIncomplete = 0;
// Gmsh's optimiser can take minutes over a few cells of high order, or abort. The reader mends them instead.
Mesh.HighOrderOptimize = 0;
Mesh.Format = 1;
Mesh.MshFileVersion = 4.1;
Mesh.Binary = 1;
Mesh.PartitionSplitMeshFiles = 0;
`

export const SAVE_MESH = `Save "${OUTPUT}/${MESH_FILE}";`

/** Replaces the groups by one for each entity, which `noteMeasures` needs. */
export const REGROUP = `
${enterStage('measuring')}
Delete Physicals;
${GROUP_EACH_ENTITY}
SyncModel;`

/** Notes the measure of each entity's elements. Only for faces does Gmsh allow for their curvature. */
export const noteMeasures = (word: string, dims: number[]): string =>
  forEntities(
    dims,
    (dim) => `helmholtzView = PostProcessing.NbViews;
  Plugin(MeshVolume).Dimension = ${dim};
  Plugin(MeshVolume).PhysicalGroup = helmholtzTag;
  Plugin(MeshVolume).Run;
  If (PostProcessing.NbViews > helmholtzView)
    ${noteFact(word, dim, 'helmholtzTag', 'View[helmholtzView].Max')}
    Delete View[helmholtzView];
  EndIf`,
  )

/** The sides of a circle in the survey, and so in a first mesh of curved cells. */
export const SURVEY_SIDES = 10
/** The least cell of the survey, as a share of the model. The apex of a cone would ask for cells of no size. */
const LEAST_SHARE = 1 / 500
/** Above the order of any mesh that is checked against it. */
const REFERENCE_ORDER = 6

/** Meshes the model's faces by their curvature alone, and measures the model. */
export const surveyScript = (algorithm?: number): string => `
SyncModel;
BoundingBox;
helmholtzBox() = {General.MaxX - General.MinX, General.MaxY - General.MinY, General.MaxZ - General.MinZ};
helmholtzDiagonal = Sqrt(helmholtzBox(0)^2 + helmholtzBox(1)^2 + helmholtzBox(2)^2);
${noteFact('model', '(#helmholtzVolumes() > 0) ? 3 : 2', 'Mesh.ScalingFactor', 'Mesh.MeshSizeFactor * Min(Mesh.MeshSizeMax, helmholtzDiagonal / 10)', ...[0, 1, 2].map((axis) => `helmholtzBox(${axis})`))}
${[2, 3]
  .map(
    (dim) => `
helmholtzGroups() = Physical ${KINDS[dim]}{:};
helmholtzTags() = ${KINDS[dim]}{:};
If (#helmholtzGroups() > 0)
  helmholtzTags() = Physical ${KINDS[dim]}{helmholtzGroups()};
EndIf
For helmholtzIndex In {0 : #helmholtzTags() - 1}
  ${noteFact('saved', dim, 'Abs(helmholtzTags(helmholtzIndex))')}
EndFor`,
  )
  .join('')}
${algorithm ? `Mesh.Algorithm = ${algorithm};` : ''}
If (newf > 1)
  Field[newf] = MathEval;
  Field[newf - 1].F = "1e22";
  Background Field = newf - 1;
EndIf
Mesh.ScalingFactor = 1;
Mesh.MeshSizeFactor = 1;
Mesh.MeshSizeFromPoints = 0;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.MeshSizeFromCurvature = ${SURVEY_SIDES};
Mesh.MinimumCirclePoints = ${SURVEY_SIDES};
Mesh.MeshSizeMin = ${LEAST_SHARE} * helmholtzDiagonal;
Mesh.MeshSizeMax = helmholtzDiagonal / 5;
Mesh.LcIntegrationPrecision = 1e-4;
Mesh.RecombineAll = 0;
Mesh.SubdivisionAlgorithm = 0;
Mesh 1;
Mesh 2;
${REGROUP}
${SAVE_MESH}
${noteMeasures('straight', [2])}
// OpenCASCADE knows the true measures. Of an entity that is not its own it complains, and gives 0.
SetFactory("OpenCASCADE");
helmholtzLacksMass = 0;
${forEntities(
  [2, 3],
  (dim, kind) => `helmholtzMass = Mass ${kind}{helmholtzTag};
  helmholtzLacksMass += (helmholtzMass == 0 && ${dim} == 2);
  ${noteFact('mass', dim, 'helmholtzTag', 'helmholtzMass')}`,
)}
If (helmholtzLacksMass)
  SetOrder ${REFERENCE_ORDER};
  ${noteMeasures('curved', [2])}
EndIf
`

/** The order of the cells' shape, which falls as they get many and small, to keep the file within bounds. */
const ORDER = '(helmholtzCells < 100000) ? 4 : ((helmholtzCells < 500000) ? 3 : 2)'

interface MeshScriptOptions {
  readonly algorithm?: number
  readonly isCurved: boolean
  /** A script that meshed itself did so at its own sizes, and Gmsh keeps that mesh's faces unless it starts afresh. */
  readonly keepsOwnMesh: boolean
}

/** Meshes the model, saves the mesh, and measures it. */
export const meshScript = (sizing: string, options: MeshScriptOptions): string => `
${sizing}
${options.algorithm ? `Mesh.Algorithm = ${options.algorithm};` : ''}
${
  options.isCurved
    ? `// A flat cell with two faces on one smooth wall has no volume along their edge once it is curved.
Mesh.OptimizeThreshold = Max(Mesh.OptimizeThreshold, 0.5);`
    : ''
}
${options.keepsOwnMesh ? '' : 'Mesh 1;'}
Mesh 3;
helmholtzCells = Mesh.NbTriangles + 2 * Mesh.NbQuadrangles + Mesh.NbTetrahedra + 3 * Mesh.NbPrisms + 6 * Mesh.NbHexahedra;
${options.isCurved ? `${enterStage('curving')}\nSetOrder ${ORDER};` : ''}
${SAVE_MESH}
${REGROUP}
${noteMeasures('meshed', [2, 3])}
`
