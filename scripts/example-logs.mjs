// Writes the made-up logs of examples/: two days of a line, and a later one on which its mill has become slower.
import { writeFileSync } from 'node:fs';
import { onCalendar, visitsOf } from '../test/support/logs.js';

const DAY = 16 * 3600;
const at = onCalendar([[6, 22]]);
const line = (mill) => ({
  stations: [
    { name: 'saw', mean: 78, cv: 0.15, mtbf: 5000, mttr: 300, buffer: 2 },
    { name: 'turn', mean: 84, cv: 0.1, mtbf: 2000, mttr: 330, buffer: 1 },
    { name: 'mill', mean: mill, cv: 0.1, mtbf: 2500, mttr: 300, buffer: 3 },
    { name: 'pack', mean: 75, cv: 0.3 },
  ],
});

for (const [name, mill, from, to] of [
  ['scans', 86, 0, 3],
  ['scans-later', 93, 14, 15],
]) {
  const rows = visitsOf(line(mill), 600 * to, from)
    .filter(({ start, end }) => start > from * DAY && end < to * DAY)
    .map(({ part, station, start, end }) =>
      [part, station, ...[start, end].map((time) => at(Math.round(time)).slice(0, 19))].join(),
    );
  writeFileSync(
    new URL(`../examples/${name}.csv`, import.meta.url),
    `serial,station,start,end\n${rows.join('\n')}\n`,
  );
}
