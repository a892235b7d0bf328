# A cylinder-head line: parallel machining centres with tool changes, a washer that takes four heads at a time, two
# variants, and one repairer on the shift. There are 22 places today. Where should 26 go?
name: cylinder heads
products: { petrol: 70%, diesel: 30% }
repairers: 1
stations:
  - { name: load, distribution: triangular, low: 38s, mode: 45s, high: 70s, transit: 20s }
  - name: rough mill
    machines: 3
    mean: 150s
    cv: 0.03
    byProduct: { diesel: 172s }
    stops:
      - { name: chips, mtbf: 90min, mttr: 2min }
      - { name: tool change, everyParts: 120, mttr: 6min }
  - name: drill and tap
    machines: [{ mean: 98s }, { mean: 112s }] # the second is older
    cv: 0.03
    scrap: 0.8%
    stops:
      - { name: broken tap, mtbf: 5h, mttr: 9min, distribution: lognormal, cv: 0.8 }
      - { name: tool change, everyParts: 200, mttr: 5min }
  - { name: wash, batch: 4, mean: 190s, cv: 0, transit: 30s }
  - { name: press seats, mean: 50s, cv: 0.05, setup: 6s, mtbf: 2h, mttr: 4min }
  - { name: leak test, machines: 2, mean: 96s, cv: 0.1, rework: 6%, scrap: 1.2% }
buffers: [4, 4, 6, 4, 4]
search:
  budget: 26
