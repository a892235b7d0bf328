"""A baseline only: the rules of docs/lines.md in SimPy, with a process for each machine.

Usage: simpy_line.py WARM_UP_PARTS PARTS SEED, with the JSON of model.js on standard input.
Prints the seconds and the throughput after the warm-up, as JSON.
A part is just its product's number. Those above 0 come from the first station, and so hold a pallet.
"""
import itertools
import json
import math
import random
import sys
import time
from types import SimpleNamespace

import simpy


def sampler(described):
    a, b, c = (described.parameters + [None, None])[:3]
    samplers = {
        "constant": lambda: a,
        "exponential": lambda: random.expovariate(1 / a),
        "hyperexponential": lambda: random.expovariate(1 / (b if random.random() < a else c)),
        "mixed-erlang": lambda: random.gammavariate(a - (random.random() < b), c),
        "lognormal": lambda: random.lognormvariate(a, b),
        "gamma": lambda: random.gammavariate(a, b),
        "weibull": lambda: random.weibullvariate(b, a),
    }
    if described.kind not in samplers:
        sys.exit(f"the SimPy model has no {described.kind} times")
    return samplers[described.kind]


class Buffer:
    """A bounded store. It takes the fewest events, so it is used wherever it follows the rules."""

    def __init__(self, env, places):
        self.store = simpy.Store(env, places)
        self.send = self.store.put

    def free_place(self):
        pass


class CountedLink:
    """Counts a part until it has left the next station, as transit, batches, joins and a buffer of 0 need."""

    def __init__(self, env, room, transit):
        self.env, self.transit = env, transit
        self.store = simpy.Store(env)
        self.room = simpy.Container(env, init=room)

    def send(self, part):
        granted = self.room.get(1)
        granted.callbacks.append(lambda _: self.carry(part))
        return granted

    def carry(self, part):
        if self.transit:
            self.env.timeout(self.transit).callbacks.append(lambda _: self.store.put(part))
        else:
            self.store.put(part)

    def free_place(self):
        self.room.put(1)


def is_plain(station):
    link, *others = station.links
    return not (others or link.lot > 1 or station.takesAny or station.manual or station.orders)


class Plant:
    def __init__(self, line):
        if any(station.arrivals for station in line.stations):
            sys.exit("the SimPy model has no arrivals")
        if line.loops or line.resources or line.shifts or not all(map(is_plain, line.stations)):
            sys.exit("the SimPy model has no networks")
        self.env = env = simpy.Environment()
        self.pallets = simpy.Container(env, init=line.pallets) if line.pallets else None
        self.crew = simpy.Resource(env, line.repairers) if line.repairers else None
        numbers = range(1, len(line.shares) + 1)
        drawn = (random.choices(numbers, line.shares)[0] for _ in itertools.count())
        self.products = itertools.cycle(line.sequence) if line.sequence else drawn
        self.good_parts, self.target, self.reached = 0, 0, None

        links = [self.link_after(station, line.stations) for station in line.stations]
        for position, station in enumerate(line.stations):
            inputs = [link for link, other in zip(links, line.stations) if other.links[0].to == position]
            for factor in station.machineFactors:
                env.process(self.machine(station, factor, position == 0, inputs, links[position]))

    def link_after(self, station, stations):
        [link] = station.links
        if link.to < 0:
            return None
        to = stations[link.to]
        joins = sum(other.links[0].to == link.to for other in stations) > 1
        if link.buffer and not link.transit and to.batch == 1 and not joins:
            return Buffer(self.env, link.buffer)
        return CountedLink(self.env, link.buffer + len(to.machineFactors) * to.batch, link.transit)

    def advance(self, parts):
        self.target, self.reached = self.good_parts + parts, self.env.event()
        self.env.run(self.reached)

    def machine(self, station, factor, is_first, inputs, output):
        env, batch, draw = self.env, station.batch, sampler(station.time)
        counted = [(stop.everyParts, sampler(stop.length)) for stop in station.stops if stop.everyParts]
        failures = [(1 / stop.mtbf, sampler(stop.length)) for stop in station.stops if stop.mtbf]
        # Exponential clocks on the same working time are one clock at the sum of their rates.
        rates = [rate for rate, _ in failures]
        until_failure = random.expovariate(sum(rates)) if failures else math.inf
        product = None

        for loads in itertools.count():
            if is_first:
                if self.pallets:
                    yield self.pallets.get(batch)
                load = [next(self.products) for _ in range(batch)]
            elif batch == 1 and len(inputs) == 1:
                load = [(yield inputs[0].store.get())]
            else:
                # Asking for the whole load at once keeps other machines from taking parts in between.
                load = [0] * batch
                for slot, request in [(slot, link.store.get()) for slot in range(batch) for link in inputs]:
                    load[slot] = max(load[slot], (yield request))

            delay = station.setup if loads and load[0] != product else 0
            for every, length in counted:
                if loads and loads % every == 0:
                    delay += length()
            product = load[0]

            work = draw()
            while station.rework and random.random() < station.rework:
                work += draw()
            work *= factor * station.productFactors[product]
            while until_failure < work:
                yield env.timeout(delay + until_failure)
                delay, work = 0, work - until_failure
                yield from self.repair(random.choices(failures, rates)[0][1]())
                until_failure = random.expovariate(sum(rates))
            until_failure -= work
            yield env.timeout(delay + work)

            leaving = []
            for part in load:
                if station.scrap and random.random() < station.scrap:
                    self.leave_line(part, inputs)
                elif output:
                    leaving.append(output.send(part))
                else:
                    self.leave_line(part, inputs)
                    self.good_parts += 1
                    if self.good_parts == self.target:
                        self.reached.succeed()
            for sent in leaving:
                yield sent
                for link in inputs:
                    link.free_place()

    def repair(self, length):
        if not self.crew:
            yield self.env.timeout(length)
            return
        with self.crew.request() as repairer:
            yield repairer
            yield self.env.timeout(length)

    def leave_line(self, part, inputs):
        for link in inputs:
            link.free_place()
        if part and self.pallets:
            self.pallets.put(1)


def main():
    warm_up, parts, seed = map(int, sys.argv[1:])
    random.seed(seed)
    plant = Plant(json.load(sys.stdin, object_hook=lambda fields: SimpleNamespace(**fields)))
    plant.advance(warm_up)
    before, started = plant.env.now, time.perf_counter()
    plant.advance(parts)
    print(json.dumps({"seconds": time.perf_counter() - started, "throughput": parts / (plant.env.now - before)}))


main()
