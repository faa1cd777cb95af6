# A plane wave meets a hard cylinder of radius a = 0.1 m, at ka = 3.7.
name: Scattering by a cylinder
description: An incident wave, a ring of matched layer, and the directivity of what is scattered.
mesh: { file: meshes/cylinder-in-layer.msh }
frequency: 2000
incident: { direction: [1, 0] }
pml: { region: layer }
probes:
  front: [-0.15, 0]
  shadow: [0.15, 0]
farField: {}
