# At normal incidence the pressure in the water is 2 Z_water / (Z_water + Z_air) times the incident pressure.
name: Air to water
description: The pressure doubles, yet a thousandth of the power gets through, a loss of 29.5 dB.
mesh: { file: meshes/layered-tube.msh, unit: mm }
frequency: 2000
regions:
  sample: { preset: water }
boundaries:
  inlet: { type: port, incident: 1 }
  end: { type: port }
probes:
  hydrophone: [800, 25]
adapt: { tolerance: 0.0003 }
