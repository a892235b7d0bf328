# Machining works two shifts and assembly one, so a store between them carries the evening's parts to the morning.
name: gear pump plant
shifts:
  machining: "Mon-Fri 06:00-22:00"
  assembly: "Mon-Fri 06:00-10:00, 10:30-14:30"
stations:
  - { name: turn, mean: 9min, cv: 0.1, mtbf: 12h, mttr: 40min, shift: machining }
  - { name: hob, mean: 10min, cv: 0.1, mtbf: 16h, mttr: 1h, shift: machining }
  - { name: wash, mean: 7min, cv: 0.1, shift: machining }
  - { name: assemble, mean: 4.5min, cv: 0.3, shift: assembly }
  - { name: test, mean: 4min, cv: 0.4, shift: assembly }
buffers: [4, 4, 20, 2]
search:
  target: 420/week
