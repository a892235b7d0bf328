import { crop, wantedRows } from '../apply/select.js';
import { type Grid, transpose } from '../grid/grid.js';
import { quietly, type ReadOptions } from '../mapping/reading.js';
import { firstRows, keyIn } from './facts.js';
import { findTable } from './find-table.js';
import { columnsFor, hasColumn, type Table } from './header.js';
import type { Records } from './logs/records.js';
import { surveyRecords } from './logs/survey.js';
import { findSampleHeader } from './sample-header.js';
import { listRows } from './tables/listing.js';
import { reinterpret } from './tables/reinterpret.js';
import { findRoles, type Listing } from './tables/roles.js';
import { findTimeStudy, stationsSaid } from './tables/time-study.js';

/** A column for one of these sums up many parts. */
const SUMMARY_FIELD = /^(mean|rate|s?cv|sd|variance|distribution|samples|high|byProduct)$/;

/** The views of a grid by which the kinds judge it. The user hears nothing of how they are made. */
export class Sheet {
  /** Under the header that names the most fields, which may run down a column. */
  readonly table: Table | null;
  /** With a header across the top. */
  readonly upright: Table;
  readonly isSummary: boolean;
  readonly records: Records;
  readonly options: ReadOptions;
  private listed?: Listing;

  constructor(
    readonly whole: Grid,
    options: ReadOptions,
  ) {
    this.options = quietly(options);
    const grid = withWantedRows(crop(whole, options.mapping), options);
    const found = findTable(grid, options);
    const header = found && !found.grid.transposed ? found.header : findSampleHeader(grid, options);
    this.upright = { grid, header };
    // No header need be known, where the user gives the column of the mean by its letter.
    this.table = found ?? (hasColumn(header, 'mean') ? this.upright : null);
    const columns = this.table?.header.columns ?? [];
    this.isSummary = columns.some(
      ({ vague, field }) => field === 'observation' || (!vague && SUMMARY_FIELD.test(`${field}`)),
    );
    this.records = surveyRecords(this.upright, this.isSummary || namesEachOnce(this.upright), this.options);
  }

  get main(): Table {
    return this.records.isLog || !this.table ? this.records.table : this.table;
  }

  /** Whether the rows list things, as opposed to recording what happened. */
  get isListing(): boolean {
    return this.table !== null && !this.records.isLog && this.timeStudy === null;
  }

  get listing(): Listing {
    if (!this.listed) {
      const table = reinterpret(listRows(this.table ?? this.upright, this.options), this.options);
      this.listed = { ...table, ...findRoles(table, this.options) };
    }
    return this.listed;
  }

  /** A time study with a column for each station. */
  get timeStudy(): Table | null {
    const { table, records, upright, options } = this;
    const { column } = options.mapping;
    const isSaid = stationsSaid(upright.header, options.mapping).length > 0;
    const mayBe = !this.isSummary || (table?.grid.transposed && hasColumn(table.header, 'observation'));
    const isOther =
      !mayBe ||
      records.hasSpans ||
      (records.isLog && (records.step ?? records.event)) ||
      column !== undefined;
    if (isOther && !isSaid) return null;
    return findTimeStudy({ ...upright, header: findSampleHeader(upright.grid, options) }, options);
  }
}

/** Such a table lists stations, though it may give the start and the end of each. */
function namesEachOnce(table: Table): boolean {
  const name = columnsFor(table.header, 'name').find(({ vague, stem }) => !vague && stem !== 'name');
  const names = name ? firstRows(table).map(keyIn(table, name)) : [];
  return names.length > 1 && new Set(names).size === names.length;
}

function withWantedRows(grid: Grid, options: ReadOptions): Grid {
  if (!options.mapping.where) return grid;
  const table = findTable(grid, options) ?? { grid, header: findSampleHeader(grid, options) };
  const kept = wantedRows(table, options.mapping);
  return table.grid.transposed ? transpose(kept) : kept;
}
