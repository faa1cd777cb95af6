# A plane wave meets a hard sphere of radius a = 0.1 m, at ka = 1.8. A wedge of 15° about the axis is meshed.
name: Scattering by a sphere
description: An incident wave in 3D, on a wedge about its axis, with a spherical matched layer.
mesh: { file: meshes/sphere-in-layer.msh }
frequency: 1000
order: 4
incident: { direction: [0, 0, 1] }
pml: { region: layer }
probes:
  front: [0, 0, -0.15]
  shadow: [0, 0, 0.15]
farField: { plane: xz, step: 5 }
