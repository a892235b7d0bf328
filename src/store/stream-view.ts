import type pg from 'pg';
import { getTypeParser } from './query.js';

const ROWS_PER_FETCH = 2000;

/** The views that can be exported, and the order of their rows. */
const ORDER = {
  results: 'scenario, throughput DESC NULLS LAST, buffers, result_id',
  best_allocations: 'scenario, budget',
  plan_scenarios: 'budget, plan, scenario',
  station_results: 'scenario, buffers, result_id, position',
  link_results: 'scenario, buffers, result_id, position',
  resource_results: 'scenario, buffers, result_id, name',
} as const;

export type ExportedView = keyof typeof ORDER;

export interface Page {
  columns: string[];
  rows: Record<string, unknown>[];
}

/** One run's rows of a view, a page at a time and from one snapshot. There is always a first page. */
export async function* streamView(pool: pg.Pool, view: ExportedView, runId: string): AsyncGenerator<Page> {
  const client = await pool.connect();
  try {
    // The reader sets the pace, and a pager may take its time.
    await client.query('BEGIN READ ONLY; SET LOCAL idle_in_transaction_session_timeout = 0');
    await client.query(
      `DECLARE exported NO SCROLL CURSOR FOR
       SELECT (SELECT name FROM runs WHERE run_id = $1) AS run_name, * FROM ${view}
       WHERE run_id = $1 ORDER BY ${ORDER[view]}`,
      [runId],
    );
    for (let full = true; full; ) {
      const fetch = { text: `FETCH ${ROWS_PER_FETCH} FROM exported`, types: { getTypeParser } };
      const { fields, rows } = await client.query(fetch as pg.QueryConfig);
      yield { columns: fields.map(({ name }) => name), rows };
      full = rows.length === ROWS_PER_FETCH;
    }
  } finally {
    client.release(true);
  }
}
