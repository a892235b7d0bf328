"""A baseline only: CMA-ES from the cmaes package, on the weights by which a budget is shared among buffers.

Usage: cma_search.py BUFFERS POPULATION SIGMA SEED. For each generation it prints a line of JSON with its mean and its
candidates, and then reads a line with their throughputs. It ends with its input.
"""
import json
import sys

import numpy
from cmaes import CMA

buffers, population, sigma, seed = map(json.loads, sys.argv[1:])
optimiser = CMA(mean=numpy.zeros(buffers), sigma=sigma, population_size=population, seed=seed)
while True:
    candidates = [optimiser.ask() for _ in range(population)]
    # The package has no public way to read its mean.
    generation = {"mean": optimiser._mean.tolist(), "candidates": [point.tolist() for point in candidates]}
    print(json.dumps(generation), flush=True)
    answer = sys.stdin.readline()
    if not answer:
        break
    optimiser.tell([(point, -throughput) for point, throughput in zip(candidates, json.loads(answer))])
