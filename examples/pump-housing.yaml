# What to buy for a line of pump housings, from one budget for machines, spares and buffer places.
name: pump-housing
stations:
  - { name: saw, mean: 46s, cv: 0.2 }
  - { name: mill, mean: 112s, cv: 0.1, machines: 2, mtbf: 3h, mttr: 15min }
  - { name: deburr, samples: [41s, 55s, 47s, 62s, 44s, 50s, 39s, 71s, 48s, 52s, 45s, 58s] }
  - { name: press, mean: 49s, cv: 0.05, mtbf: 70min, mttr: 10min }
  - { name: test, mean: 47s, cv: 0.3, scrap: 2% }
buffers: [4, 4, 4, 4]
economics: { margin: 12, holding: 0.4/h, place: 0.1/h }
options:
  - { name: third mill, set: { mill.machines: 3 }, cost: 90000, runningCost: 20/h }
  - { name: faster cutters, set: { mill.mean: 102s }, cost: 12000, runningCost: 6/h }
  - { name: spares at the press, set: { press.mttr: 3min }, cost: 8000 }
  - { name: deburring fixture, set: { deburr.mean: 44s }, cost: 15000 }
search:
  objective: profit
  budget: 60000
  cost: 900
  horizon: 8h
  demand: 440
