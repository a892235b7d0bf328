import { textsIn } from '../../apply/rows.js';
import { comparePositions, countKinds, ordersRows, type Roles, rolesOf } from '../../apply/tables/roles.js';
import { comesAgain, routesOf } from '../../apply/tables/routing.js';
import type { ReadOptions } from '../../mapping/reading.js';
import type { Profile, Profiled } from '../ambiguities.js';
import { type Column, columnsFor, hasColumn } from '../header.js';
import { NAME_FIELDS } from '../names.js';

// Which of a table's labels names the stations, which their machines, products or tasks, and which orders them.

export type Listing = Profile & Roles<Profiled>;

const WORK_CENTRE = /workcent|arbeitsplatz|^(machine|resource|equipment)(id|name|no|code)?$/;

/** The column that orders the rows, if one does. */
export function findPosition({ grid, header, rows }: Profile): Profiled | undefined {
  return [...columnsFor(header, 'position'), ...columnsFor(header, 'step')].find((column) =>
    ordersRows(grid, rows, column),
  );
}

/** The stations that each member passes, in the order of the line. */
export function routesIn(listing: Listing): string[][] {
  const { grid, rows, name, member } = listing;
  const labels = textsIn(grid, rows, name);
  const members = textsIn(grid, rows, member);
  const positions = textsIn(grid, rows, findPosition(listing));
  const order = [...rows.keys()].sort((a, b) => comparePositions(positions[a], positions[b]));
  return routesOf(order.map((i) => ({ label: labels[i], member: members[i] })));
}

/** Whether a route comes to a station again after others. */
export function goesBack(listing: Listing): boolean {
  return routesIn(listing).some((route) =>
    comesAgain(route.filter((station, i) => station !== route[i - 1])),
  );
}

export function findRoles(table: Profile, { mapping }: ReadOptions): Roles<Profiled> {
  const { grid, header, rows } = table;
  const { as, combine } = mapping;
  const isSaid = header.columns.every(({ mapped, field }) => field === null || mapped);
  // Without a rule for its tasks, a table that is said to list stations has one for each task.
  if (as && isSaid && (combine || as === 'tasks' || !hasColumn(header, 'task')))
    return rolesOf(table, rows, as === 'tasks' ? { combine: 'sum' } : mapping);
  const labels = columnsFor(header, ...NAME_FIELDS)
    .filter(({ texts }) => texts.length > 0)
    .sort(
      (a, b) => Number(b.mapped ?? 0) - Number(a.mapped ?? 0) || Number(a.isNumeric) - Number(b.isNumeric),
    );
  const kinds = (...columns: Column[]): number => countKinds(grid, rows, ...columns);
  const isOwn = (...columns: Column[]): boolean => kinds(...columns) === rows.length;
  const isPart = ({ field }: Column): boolean => field === 'machine' || field === 'task';
  const isShared = (column: Column): boolean =>
    !isOwn(column) && (kinds(column) > 1 || !column.vague) && !/^(description|cell|id)$/.test(column.stem);
  const name =
    labels.find((column) => column.mapped && !isPart(column)) ??
    [...labels.filter(({ field }) => field !== 'task'), ...columnsFor(header, 'position'), ...labels].find(
      isShared,
    );
  if (!name || isOwn(name))
    return { name: labels.find(({ stem }) => as === 'routing' && WORK_CENTRE.test(stem)) ?? labels[0] };

  const product = columnsFor(header, 'product').find((column) => kinds(column) > 1);
  if (product) return { name, member: product };
  const others = labels.filter((column) => column !== name);
  const member =
    others.find((column) => isPart(column) && column.mapped) ??
    others.find((column) => isPart(column) && isOwn(column)) ??
    others.find((column) => isOwn(column)) ??
    others.find((column) => column.field === 'task' || (column.field === 'machine' && isOwn(name, column)));
  if (as === 'tasks' || combine)
    return { name, member: member && { ...member, field: 'task', mapped: true } };
  if (as === 'stations')
    return member?.field === 'machine'
      ? { name, member: { ...member, mapped: true } }
      : { name: member ?? name };
  if (!member) return { name: labels[0] };

  const position = findPosition(table);
  const isRouting =
    as === 'routing' ||
    (position && isOwn(position) && WORK_CENTRE.test(name.stem) && !name.mapped && !member.mapped);
  return isRouting && goesBack({ ...table, name }) ? { name } : { name, member };
}
