/** The departure recursion as the textbook gives it, keeping every departure. `times[i][k]` is part k at station i. */
export function plainDepartures(times, buffers) {
  const departures = times.map(() => []);
  for (let part = 0; part < times[0].length; part++) {
    for (const [i, own] of departures.entries()) {
      const start = Math.max(departures[i - 1]?.[part] ?? 0, own[part - 1] ?? 0);
      own.push(Math.max(start + times[i][part], departures[i + 1]?.[part - buffers[i] - 1] ?? 0));
    }
  }
  return departures;
}
