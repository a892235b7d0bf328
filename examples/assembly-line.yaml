# Pumps are built on 14 pallets. Motors and covers come from side lines, which need none.
name: pump assembly
pallets: 14
stations:
  - { name: load housing, mean: 34s, cv: 0.25, distribution: lognormal, transit: 12s }
  - { name: press bearing, mean: 38s, cv: 0, mtbf: 45min, mttr: 2min, transit: 12s, feeds: fit motor }
  - { name: wind motor, machines: 2, mean: 74s, cv: 0.05, mtbf: 1h, mttr: 4min }
  - { name: check motor, mean: 30s, cv: 0.2, scrap: 2% }
  - { name: fit motor, mean: 39s, cv: 0.3, distribution: lognormal, transit: 12s, feeds: fit cover }
  - { name: seal cover, distribution: uniform, low: 28s, high: 44s }
  - { name: fit cover, mean: 36s, cv: 0.3, distribution: lognormal, rework: 4%, transit: 12s }
  - { name: test, machines: 3, mean: 105s, cv: 0.1, scrap: 1% }
buffers: [2, 2, 2, 2, 2, 2, 2]
search:
  budget: 14
