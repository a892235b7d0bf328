# Stations in the order that parts pass them.
name: my line

# Give every time a unit (45s, 2 min, 1:05), or none of them.
stations:
  # Each needs a mean, and one of sd, cv (sd / mean) or scv (cv squared).
  - { name: saw, mean: 52s, sd: 20s }
  # A distribution is optional, such as exponential, lognormal, gamma, weibull, normal or triangular.
  - { name: mill, mean: 55s, cv: 0.8, distribution: lognormal }
  # scv 0 is a constant time. This machine also breaks down: mtbf counts working time only.
  - { name: press, mean: 45s, scv: 0, mtbf: 1h, mttr: 5 min }
  # Observed times can stand in for all of that:
  # - { name: wash, samples: wash-times.csv }
  # A station may also have machines: 3, scrap: 2%, rework: 5%, batch: 4, transit: 30s, stops, or feeds another.
# Today's waiting places between the stations, not counting the parts on the machines.
buffers: [2, 2]

search:
  budget: 10 # places to share out, or a range such as 4..30
  # target: 58/h # in place of a budget: the fewest places that reach this
  # min: 1 # for every buffer, or a list with one for each
  # max: [8, 6]
  # cost: [400, 900] # the price of a place; the budget is then in money
  # timeLimit: 10 min

# What-ifs. Each combination gets its own answer.
# vary:
#   mill.mean: [50s, 55s]
#   press.mttr: [2 min, 5 min]
