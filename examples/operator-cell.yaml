# A cell in which one operator loads three machines and deburrs by hand. Would a second one pay?
name: shaft cell
resources:
  operator: { count: 1, walk: 6s, runningCost: 38/h }
stations:
  - { name: saw, mean: 70s, cv: 0.1 }
  - { name: lathe, mean: 75s, scv: 0, manual: { mean: 20s, cv: 0.25 }, needs: operator, mtbf: 3h, mttr: 8min }
  - { name: mill, mean: 80s, scv: 0, manual: { mean: 22s, cv: 0.25 }, needs: operator, mtbf: 4h, mttr: 10min }
  - { name: deburr, mean: 30s, cv: 0.3, needs: operator }
  - { name: grinder, mean: 72s, scv: 0, manual: { mean: 18s, cv: 0.25 }, needs: operator }
buffers: [2, 1, 1, 1]
economics: { margin: 9, holding: 0.2/h, place: 0.1/h }
search:
  objective: profit
  max: 8
  counts: { operator: 1..2 }
