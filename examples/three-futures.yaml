# A conveyor stays for years, and the mix and the state of the press will not. One plan for three futures.
name: bracket line
products: { A: 70%, B: 30% }
stations:
  - { name: blank, mean: 48s, cv: 0.2, mtbf: 3h, mttr: 5min }
  - { name: press, mean: 50s, cv: 0.1, mtbf: 70min, mttr: 5min }
  - { name: weld, mean: 46s, cv: 0.3, byProduct: { B: 62s } }
  - { name: coat, mean: 49s, cv: 0.1, mtbf: 2h, mttr: 6min }
  - { name: pack, mean: 47s, cv: 0.4 }
buffers: [2, 2, 2, 2]
economics: { margin: 4, hoursPerYear: 3600, life: 8, interest: 8%, currency: EUR }
scenarios:
  - { name: today, weight: 40% }
  - { name: more B, weight: 40%, set: { products.B: 70% } }
  - { name: worn press, weight: 20%, set: { press.mttr: x2, "*.mean": +3% } }
search: { add: 48000, cost: 3000, across: mean }
