# A plane chamber 500 mm long and 300 mm high between ducts of 50 mm. Only a tolerance is asked for.
name: Expansion chamber
description: Transmission loss over a band, with the order and the refinement at the corners chosen for you.
mesh: { file: meshes/chamber.msh, unit: mm }
frequency: { from: 50, to: 1500, step: 50 }
boundaries:
  inlet: { type: port, incident: 1 }
  outlet: { type: port }
adapt: { tolerance: 0.001 }
