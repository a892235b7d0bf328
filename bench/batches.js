// Prints the costs per batch in docs/operations.md. It reads processor times from /proc, so it needs Linux.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { withDatabase } from '../dist/store/database.js';
import { markdownTable } from './measure.js';
import { newFolder, runCommand, writeStudy } from './process.js';

const TICKS_PER_SECOND = 100;
const stations = [1, 0.9, 1.1, 1, 0.95, 1.05, 1, 0.9].map((mean) => ({ mean, scv: 1 }));
const SWEEPS = { 'moon-shin': 17, simulation: 8 };

/** Of the server and its children, living or ended. */
function processorSeconds(home) {
  const server = readFileSync(join(home, 'postgres', 'data', 'postmaster.pid'), 'utf8').split('\n')[0];
  let ticks = 0;
  for (const pid of readdirSync('/proc').filter((name) => /^\d+$/.test(name))) {
    try {
      const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ');
      if (pid === server || fields[1] === server)
        for (const field of fields.slice(11, 15)) ticks += Number(field);
    } catch {}
  }
  return ticks / TICKS_PER_SECOND;
}

function measure([method, budget]) {
  const home = newFolder();
  const command = ['sweep', writeStudy({ stations }), '--budget', budget, '--method', method];
  return withDatabase({ home, databaseUrl: '' }, async ({ pool }) => {
    const before = processorSeconds(home);
    await runCommand(command, { TANDEMLINE_HOME: home });
    const postgres = processorSeconds(home) - before;
    const { rows } = await pool.query(
      'SELECT evaluations::int, busy_seconds AS solver, (SELECT last_value::int FROM batch_id_seq) AS batches FROM run',
    );
    const [{ evaluations, solver, batches }] = rows;
    const perBatch = [evaluations, 1000 * solver, 1000 * postgres].map((total) =>
      Math.round(total / batches),
    );
    return [`\`${method}\``, batches, ...perBatch, Math.round(solver / postgres)];
  });
}

const rows = [];
for (const sweep of Object.entries(SWEEPS)) rows.push(await measure(sweep));
console.log(
  markdownTable(
    ['Sweep', 'Batches', 'Variants in each', 'Solver ms', 'Postgres ms', 'Threads per Postgres core'],
    rows,
  ),
);
