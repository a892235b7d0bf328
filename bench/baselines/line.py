"""A baseline only: equal exponential stations in SimPy. Usage: line.py STATIONS BUFFER PARTS.

Prints seconds and throughput.
"""
import random
import sys
import time

import simpy

stations, capacity, parts = map(int, sys.argv[1:])
random.seed(1)
env = simpy.Environment()
buffers = [simpy.Store(env, capacity) for _ in range(stations - 1)]


def station(position):
    for _ in range(parts):
        if position > 0:
            yield buffers[position - 1].get()
        yield env.timeout(random.expovariate(1))
        if position < stations - 1:
            yield buffers[position].put(None)


for position in range(stations):
    env.process(station(position))
started = time.perf_counter()
env.run()
print(time.perf_counter() - started, parts / env.now)
