# A loudspeaker near a corner of a room with an absorbing ceiling. The impedances are illustrative.
name: Room at low frequencies
description: The level at two seats of a 3D room, in third-octave bands.
mesh: { file: meshes/room.msh }
frequency: { from: 31.5, to: 125, perOctave: 3 }
monopoles:
  loudspeaker: { at: [0.9, 0.8, 1.1], volumeVelocity: 0.001 }
boundaries:
  ceiling: { type: impedance, value: 2500 - 200000*i/freq }
  walls: { type: impedance, value: 30000 }
probes:
  sofa: [3.8, 1.5, 1.0]
  desk: [1.5, 3.2, 1.2]
adapt: { tolerance: 0.01 }
