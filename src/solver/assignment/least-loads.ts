import { usableShare } from '../model/capacity.js';
import type { Line } from '../model/line.js';
import { loadsOf } from '../model/loads.js';
import { hasChoice, maxFlow } from '../model/max-flow.js';
import { productFactors } from '../model/mix.js';
import { trafficOf } from '../model/traffic.js';
import { sum } from '../numeric/sums.js';
import type { TaskRules } from '../tasks/rules.js';
import { addUp, meanFor, partsByStation, type Work } from '../tasks/task.js';
import { lineModelOf, type WorkContent } from './line-model.js';
import type { LineModel, StationModel } from './load-model.js';

// The model that guides a search has the loads that are to be expected, and they may be too high. A ceiling or a proof
// needs loads that are never above the true ones, wherever the tasks go. On a plain line the two are the same.

type Rates = Pick<StationModel, 'fixed' | 'factor'>;

/** The stations among which no tasks move have no load in it. */
export function leastLoadsOf(line: Line, content: WorkContent, rules: TaskRules): LineModel {
  const noBuffers = line.links.map(() => 0);
  const model = lineModelOf(line, noBuffers, content, rules, 1);
  const open = rules.stations.map(({ position }) => position);
  const parts = partsByStation(content);
  const saving = open.length > 0 ? leastShareOfVisits(line, open[0]) : 1;
  const ratesOf = (position: number): Rates =>
    open.includes(position)
      ? leastRates(line, position, addUp(parts[position]), saving)
      : { fixed: 0, factor: 0 };
  return { ...model, stations: model.stations.map((one, position) => ({ ...one, ...ratesOf(position) })) };
}

/** Parts may favour a lane with less scrap. That saves most at the first station, so its share holds for all. */
function leastShareOfVisits(line: Line, first: number): number {
  if (!hasChoice(line)) return 1;
  const { visits } = trafficOf(line);
  return 1 / maxFlow(line, [{ amount: 1, stations: [[first, 1 / visits[first]]] }]);
}

/** Unlike machines pool their speeds. Each part may have gone to the one that loses least apart from the work. */
function leastRates(line: Line, position: number, work: Work, saving: number): Rates {
  const { visits, groups } = loadsOf(line)[position];
  const { machines } = line.stations[position];
  const speeds = groups.map(({ busy }) => work.mean / busy);
  const pooled = sum(speeds.map((speed, group) => machines[group].count * speed));
  const losses = groups.map(
    ({ manual, counted, leastSetups }, group) => (manual + counted + leastSetups) * speeds[group],
  );
  const scale = (saving * visits) / pooled / usableShare(line, position);
  return { fixed: scale * Math.min(...losses), factor: scale * leastProductWeight(line, position, work) };
}

/** A product may count for less here than in the line's mix: if more of it was scrapped, or if the station is quicker at it than its tasks say. */
function leastProductWeight(line: Line, position: number, work: Work): number {
  const { mix } = line;
  if (!mix) return 1;
  const factors = productFactors(mix, line.stations[position]);
  const shares = trafficOf(line).products[position];
  const weights = mix.names.flatMap((name, product) => {
    const listed = (mix.shares[product] * meanFor(work, name)) / work.mean;
    return listed > 0 ? (shares[product] * factors[product]) / listed : [];
  });
  return Math.min(...weights);
}
