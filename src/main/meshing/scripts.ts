import type { LengthUnit } from '../../solver/formats/draft.ts'
import { MAX_CELLS } from '../../solver/mesh/limits.ts'
import { METRES_PER_UNIT } from '../../solver/problem/case.ts'

/** What the scripts write beside themselves: a line for each of the dimension, number and label of every entity. */
export const LABELS_FILE = 'labels.txt'
/** Written in place of a mesh that would be too large: the model's longest side. */
export const TOO_LARGE_FILE = 'too-large.txt'

const KINDS = [
  [1, 'Curve'],
  [2, 'Surface'],
  [3, 'Volume'],
] as const

/** The sides of a circle. Cells are straight, so a coarse circle is an error that no order removes. */
const SIDES_PER_CIRCLE = 24

/** The user's path reaches the script in this variable, so it is never parsed. */
export const PATH_VARIABLE = 'helmholtzPath'

/** Included, because Gmsh drops statements from the last line of a file that it opens, if that has no line end. */
export const INCLUDE_SCRIPT = `Include Str(${PATH_VARIABLE});`

/** Reads a CAD file. IGES usually holds loose faces, which must be sewn before they enclose anything. */
export const importCad = (file: string, unit: LengthUnit, sew: boolean): string => `
SetFactory("OpenCASCADE");
// OpenCASCADE converts every model to millimetres.
Mesh.ScalingFactor = ${METRES_PER_UNIT.mm / METRES_PER_UNIT[unit]};
Geometry.OCCImportLabels = 1;
Geometry.OCCSewFaces = ${+sew};
Geometry.OCCMakeSolids = ${+sew};
Merge "${file}";
// Bodies that touch must share their faces.
volumes() = Volume{:};
surfaces() = Surface{:};
If (#volumes() > 1)
  BooleanFragments{ Volume{:}; Delete; }{}
ElseIf (#volumes() == 0 && #surfaces() > 1)
  BooleanFragments{ Surface{:}; Delete; }{}
EndIf
Mesh.MeshSizeFromCurvature = ${SIDES_PER_CIRCLE};
${KINDS.map(
  ([dim, kind]) => `
tags() = ${kind}{:};
For index In {0 : #tags() - 1}
  Physical ${kind}(tags(index)) = {tags(index)};
  Printf(StrCat(Sprintf("${dim} %.0f ", tags(index)), Str(${kind}{tags(index)}))) >> "${LABELS_FILE}";
EndFor`,
).join('')}
`

/** Follows the geometry. It only ever makes cells smaller, and keeps the groups as they are. */
export const finish = (cellSize?: number): string => `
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
Mesh.Format = 1;
Mesh.MshFileVersion = 4.1;
Mesh.Binary = 1;
Mesh.PartitionSplitMeshFiles = 0;
${cellSize === undefined ? '' : limitSize(cellSize)}
`

/** A wrong unit can ask for billions of cells, so their number is first judged from the box round the model. */
const limitSize = (cellSize: number): string => `
helmholtzSize = ${cellSize} / Mesh.ScalingFactor;
Mesh.MeshSizeMax = Min(Mesh.MeshSizeMax, helmholtzSize / Mesh.MeshSizeFactor);
Mesh.MeshSizeMin = Min(Mesh.MeshSizeMin, Mesh.MeshSizeMax);
SyncModel;
BoundingBox;
helmholtzBox() = {General.MaxX - General.MinX, General.MaxY - General.MinY, General.MaxZ - General.MinZ};
helmholtzCells = (#helmholtzVolumes() > 0) ? 5 : 2;
For helmholtzAxis In {0 : 2}
  helmholtzCells *= Max(1, helmholtzBox(helmholtzAxis) / helmholtzSize);
EndFor
If (helmholtzCells > ${MAX_CELLS})
  Printf("%g", Mesh.ScalingFactor * Max(helmholtzBox(0), Max(helmholtzBox(1), helmholtzBox(2)))) > "${TOO_LARGE_FILE}";
  Exit;
EndIf
// A script that meshed itself did so at its own size, and Gmsh would keep that mesh's faces.
Mesh 1;
`
