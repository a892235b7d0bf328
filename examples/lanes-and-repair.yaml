# Two machining lanes and a repair loop, on skids. How many skids, and where should 8 more places go?
name: valve line
loops:
  - { name: skids, from: load, to: unload, count: 12, places: 4, transit: 90s }
stations:
  - { name: load, mean: 42s, cv: 0.2, split: turn, feeds: [mill A, { to: mill B, transit: 20s }] }
  - { name: mill A, mean: 85s, scv: 0, mtbf: 2h, mttr: 6min, feeds: seal }
  - { name: mill B, mean: 95s, scv: 0, mtbf: 3h, mttr: 6min }
  - { name: seal, mean: 38s, cv: 0.15, takes: any }
  - { name: leak test, mean: 40s, cv: 0.1, feeds: [unload, { to: mend, share: 8% }] }
  - { name: mend, mean: 4min, cv: 0.7, scrap: 20%, feeds: [{ to: seal, priority: true }] }
  - { name: unload, mean: 35s, cv: 0.3 }
buffers: [1, 1, 1, 1, 2, 2, 1, 1] # one for each link: by station, and then in the order of its feeds
search:
  add: 8
  counts: { skids: 8..24 }
