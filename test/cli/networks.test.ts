import { expect, test } from 'vitest';
import { birthDeath, expected } from '../oracles/queues.js';
import { run, runJson } from '../support/command.js';
import { newFile } from '../support/files.js';
import { expectNear } from '../support/lines.js';
import { read } from '../support/reading.js';
import { newInstallation, query } from '../support/servers.js';

test('links, resources and counts reach SQL and the export, and can be varied', async () => {
  const env = await newInstallation();
  // One pair of hands does all the work and is never idle, so it makes one part for each 1 + 2 × share + 1.
  const stations = [
    { name: 'cut', mean: 1, feeds: ['pack', { to: 'gauge', share: 0.5 }] },
    { name: 'gauge', mean: 2 },
    { name: 'pack', mean: 1, takes: 'any' },
  ].map((station) => ({ ...station, scv: 1, needs: 'hands' }));
  const study = { stations, resources: { hands: { count: 1 } }, vary: { 'cut.gauge.share': [0.25, 0.5] } };
  await runJson(['sweep', newFile('a.json', study), '--budget', 0, '--precision', '0.3%'], env);
  const rows = await query(
    env.DATABASE_URL,
    `SELECT scenario, throughput, counts, flow, busy FROM results
     JOIN link_results USING (run_id, scenario, result_id) JOIN resource_results USING (run_id, scenario, result_id)
     WHERE from_station = 'cut' AND to_station = 'gauge' AND name = 'hands' ORDER BY scenario`,
  );
  expect(rows.map(({ counts }) => counts)).toEqual([{ hands: 1 }, { hands: 1 }]);
  for (const [i, share] of [0.25, 0.5].entries()) {
    expectNear(rows[i].throughput, 1 / (2 + 2 * share), 0.01);
    expectNear(rows[i].flow, share / (2 + 2 * share), 0.02);
    expectNear(rows[i].busy, 1, 0.01);
  }
  expect(await runJson(['export', 'latest', '--view', 'link_results'], env)).toHaveLength(6);
});

test('a fill rate as a target gives the smallest stock that reaches it', async () => {
  const stations = [
    { name: 'make', mean: 1, scv: 1 },
    { name: 'customer', mean: 1.25, scv: 1, orders: true },
  ];
  // A finished part on the machine takes the place that an order frees.
  const [three, four] = [3, 4].map((places) =>
    expected(
      birthDeath(
        places + 1,
        () => 1,
        () => 0.8,
      ),
      (stock) => Number(stock > 0),
    ),
  );
  const target = `${(50 * (three + four)).toFixed(1)}%`;
  const found = await runJson(
    ['optimize', newFile('a.json', { stations }), '--target', target, '--precision', '0.3%'],
    await newInstallation(),
  );
  expect(found.best.buffers).toEqual([4]);
  expectNear(found.fillRate, four, 0.01);
});

test('a table states the same network as a study', async () => {
  const table = [
    'station,mean,cv,feeds,split,takes,needs,manual,shift,buffer',
    'load,40s,0.2,"left, right",turn,,,,06:00-14:00,2',
    'left,70s,0,test,,,robot,10s,06:00-14:00,1',
    'right,85s,0,,,,robot,12s,06:00-14:00,1',
    'test,35s,0.1,"pack, repair 6%",,any,,,06:00-14:00,3',
    'repair,240s,1,test (priority),,,,,06:00-14:00,1',
    'pack,30s,0.3,,,,,,06:00-14:00,',
  ];
  const { stations, buffers, resources } = await read('a.csv', table.join('\n'), {
    set: { 'robot.count': 1 },
  });
  expect([buffers, resources]).toMatchObject([[2, 2, 1, 1, 3, 3, 1], { robot: { count: 1 } }]);
  expect(stations).toMatchObject([
    { split: 'turn', feeds: [{ to: 'left' }, { to: 'right' }], shift: '06:00-14:00' },
    { needs: 'robot', manual: 10 },
    { needs: 'robot', manual: 12 },
    { takes: 'any', feeds: [{ to: 'pack' }, { to: 'repair', share: 0.06 }] },
    { feeds: [{ to: 'test', priority: true }] },
    { name: 'pack' },
  ]);
});

test('a line that can lock up exits with 2, and a weekly target is answered by the week', async () => {
  const locked = await run(['evaluate', 'examples/lanes-and-repair.yaml', '--set', 'skids.count=40']);
  expect([locked.status, locked.stderr]).toEqual([2, expect.stringMatching(/lock up.*40 skids.*at most 17/)]);
  const stations = ['a', 'b'].map((name) => ({ name, mean: '1h', scv: 1 }));
  const study = newFile('a.json', { stations, shifts: { days: 'Mon-Fri 06:00-16:00' }, shift: 'days' });
  // Fifty hours give 40 parts with two places, and 41.7 with three.
  const { stdout } = await run(
    ['optimize', study, '--target', '41/week', '--precision', '0.4%'],
    await newInstallation(),
  );
  expect(stdout).toMatch(/target of 41(\.0+)? a week has 3 places/);
});
