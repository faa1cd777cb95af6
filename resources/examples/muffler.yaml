# Half of a round chamber is meshed: a hard wall stands for the plane of symmetry.
name: Lined muffler
description: The transmission loss of a 3D expansion chamber with a porous lining, in octave bands.
mesh: { file: meshes/muffler.msh, unit: mm }
frequency: { from: 125, to: 2000, perOctave: 1 }
order: 3
regions:
  lining: { flowResistivity: 10000 }
boundaries:
  inlet: { type: port, incident: 1 }
  outlet: { type: port }
adapt: { tolerance: 0.01 }
