# Five stations with 8 buffer places today. Where should 12 go?
name: gearbox
stations:
  - { name: saw, mean: 52s, scv: 0.5 }
  - { name: mill, mean: 55s, cv: 1.2 }
  - { name: drill, mean: 48s, scv: 1 }
  - { name: wash, mean: 40s, scv: 0.25 }
  - { name: press, mean: 45s, scv: 0.5 }
buffers: [2, 2, 2, 2]
search:
  budget: 12
