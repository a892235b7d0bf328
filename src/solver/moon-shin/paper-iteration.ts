import { Anderson } from '../numeric/anderson.js';
import type { Sweeps } from './sweeps.js';

/** Acceleration that has not settled by then is circling, and plain sweeps take over. */
const MOST_ACCELERATED_ROUNDS = 100;

/** The paper's start: no station ever starves, which gives the most blocking that there can be. */
export function startFull(sweeps: Sweeps): void {
  for (const response of sweeps.responses) {
    response.forget();
    response.subsystem.upstream.neverStarve();
  }
  sweeps.backward();
}

/** Sweeps back and forth from the paper's start, with Anderson acceleration. Returns whether they settled. */
export function iterateAsPaper(sweeps: Sweeps, tolerance: number, lastSweep: number): boolean {
  const sides = sweeps.responses.slice(0, -1).map(({ subsystem }) => subsystem.downstream);
  const allBlocking = (): Float64Array =>
    Float64Array.from(sides.flatMap(({ blocking }) => [...(blocking ?? [])]));
  const anderson = new Anderson(allBlocking().length, 8);
  startFull(sweeps);
  for (let rounds = 1; sweeps.count < lastSweep; rounds++) {
    const tried = allBlocking();
    sweeps.forward();
    const residual = sweeps.residual();
    if (!(residual >= tolerance)) return residual < tolerance;
    sweeps.backward();
    if (rounds > MOST_ACCELERATED_ROUNDS) continue;
    const wanted = allBlocking();
    anderson.accelerate(tried, wanted);
    let at = 0;
    for (const side of sides) {
      side.setBlocking(
        (side.blocking as Float64Array).map((plain, state) =>
          Math.min(state < side.phases ? (1 + plain) / 2 : 2 * plain, Math.max(plain / 2, wanted[at++])),
        ),
      );
    }
  }
  return false;
}
