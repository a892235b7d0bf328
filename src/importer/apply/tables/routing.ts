import { mergeRoutes, nameSteps } from '../../../discovery/steps.js';
import { within } from '../../../solver/checks.js';
import { groupBy } from '../../../solver/group-by.js';
import { type Grid, rowName } from '../../grid/grid.js';
import { type ReadOptions, reportNotice } from '../../mapping/reading.js';
import { renamed } from '../../mapping/wildcards.js';
import { stationKey } from '../../values/station-key.js';
import type { Entry, LinkEntry } from '../entry.js';
import { joinProducts, type StationRow } from './grouping.js';

/** Products that begin at different work centres are let in by a station of this name, which takes next to no time. */
const RELEASE = { name: 'release', share: 1e-4 };

/** Each product's work centres, in the order of its steps. */
export function routesOf(steps: { label: string; member: string }[]): string[][] {
  return [...groupBy(steps, ({ member }) => member).values()].map((own) =>
    own.map(({ label }) => stationKey(label)),
  );
}

/** Where no column orders the steps, only the sets of work centres count. */
export function routesDiffer(routes: string[][], isOrdered: boolean): boolean {
  return new Set(routes.map((route) => (isOrdered ? route : route.toSorted()).join('\n'))).size > 1;
}

export function comesAgain(route: string[]): boolean {
  return new Set(route).size < route.length;
}

/** The steps of a routing as a network. A work centre with several steps is a resource that they share. */
export function asNetwork(grid: Grid, named: StationRow[], options: ReadOptions): StationRow[] {
  const steps = named.map(({ entry: { name: _name, ...entry }, ...step }) => ({ ...step, entry }));
  const centres = steps.map(({ label }) => renamed(options.mapping, label) as string);
  const spelt = centres.map(
    (centre) => centres.find((other) => stationKey(other) === stationKey(centre)) as string,
  );
  const routes = [...groupBy([...steps.keys()], (i) => steps[i].member)];
  const isApart = new Set(routes.map(([, [first]]) => spelt[first])).size > 1;
  const lead = isApart ? [RELEASE.name] : [];
  const { centres: ofSteps, paths } = mergeRoutes(
    routes.map(([, own]) => [...lead, ...own.map((i) => spelt[i])]),
  );
  const labels = nameSteps(ofSteps);
  const shared = [...new Set(labels.flatMap(({ needs }) => needs ?? []))];
  if (shared.length > 0) reportNotice(options, 'centres-shared', { names: shared });

  return labels.map((label, step): StationRow => {
    const passing = [...routes.keys()].filter((route) => paths[route].includes(step));
    const nextOf = (route: number): string =>
      labels[paths[route][paths[route].indexOf(step) + 1]]?.name ?? 'end';
    const links = [...groupBy(passing, nextOf)].map(
      ([to, own], _, all): LinkEntry =>
        all.length > 1 ? { to, products: own.map((route) => routes[route][0]) } : { to },
    );
    const isPlain = links.length === 1 && links[0].to === (labels[step + 1]?.name ?? 'end');
    const feeders = new Set(passing.map((route) => paths[route][paths[route].indexOf(step) - 1]));
    const joins: Entry = {
      ...label,
      ...(!isPlain && { feeds: links }),
      ...(feeders.size > 1 && { takes: 'any' }),
    };
    if (isApart && step === 0) {
      const { value = 1, kind = 'bare' } = steps[0].entry.mean ?? {};
      const mean = { value: RELEASE.share * value, kind };
      return { ...steps[0], rowCount: 0, entry: { ...joins, mean, distribution: 'deterministic' } };
    }
    const own = passing.map((route) => steps[routes[route][1][paths[route].indexOf(step) - lead.length]]);
    const entries = own.map(({ entry }) => entry);
    const names = passing.map((route) => routes[route][0]);
    const work =
      routes.length > 1 ? within(rowName(grid, own[0].row), () => joinProducts(entries, names)) : entries[0];
    return { ...own[0], rowCount: own.length, entry: { ...work, ...joins } };
  });
}
