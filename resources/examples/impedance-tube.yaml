# A plane wave meets a surface of impedance Z: u = e^{−ikx} + R e^{ik(x − 2L)}, with R = (Z − ρc) / (Z + ρc).
name: Impedance tube
description: A sample whose impedance comes from a CSV table, in third-octave bands.
mesh: { shape: box, min: [0, 0], max: [800, 50], cells: [10, 1], unit: mm }
frequency: { from: 100, to: 1600, perOctave: 3 }
boundaries:
  xmin: { type: port, incident: 1 }
  xmax: { type: impedance, table: impedance-tube.csv }
probes:
  microphone: [700, 25]
adapt: { tolerance: 0.0003 }
