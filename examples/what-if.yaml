# Is it better to speed up the mill, or to repair the press faster?
name: gearbox what-ifs
stations:
  - { name: saw, mean: 52s, scv: 0.5 }
  - { name: mill, mean: 55s, cv: 0.8, distribution: lognormal }
  - { name: wash, samples: wash-times.csv }
  - { name: press, mean: 50s, scv: 0, mtbf: 1h, mttr: 5 min }
buffers: [2, 2, 2]
search:
  budget: 12
  max: [10, 10, 4]
vary:
  mill.mean: [50s, 55s]
  press.mttr: [2.5 min, 5 min]
