// The decomposition of Moon and Shin written plainly on ml-matrix: whole blocks, one inverse per level.
// It shares no code with the fast form, so it is the oracle in tests and the baseline in benchmarks.
import { inverse, Matrix, solve } from 'ml-matrix';

const total = (values) => values.reduce((a, b) => a + b, 0);
const range = (count) => [...Array(count).keys()];
const exitsOf = ({ generator }) => generator.map((row) => Math.max(0, -total(row)));
const ratio = (part, whole, otherwise) => (whole > 0 ? part / whole : otherwise);

/** Working states w2(j), w1(j), starved; blocked states b2, b1. The first station never leaves w2 and b2. */
function upstreamBlocks(time, { lastPart, arrival, wake }, first) {
  const h = time.alpha.length;
  const exits = exitsOf(time);
  const [u, blockedStates] = first ? [h, 1] : [2 * h + 1, 2];
  const local = Matrix.zeros(u, u).setSubMatrix(time.generator, 0, 0);
  const rise = Matrix.zeros(u, u);
  const block = Matrix.zeros(u, blockedStates);
  const whileBlocked = Matrix.zeros(blockedStates, blockedStates);
  const unblock = Matrix.zeros(blockedStates, u);
  const restart = (p) =>
    first ? time.alpha : [...time.alpha.map((a) => a * (1 - p)), ...time.alpha.map((a) => a * p), 0];
  for (const j of range(h)) {
    rise.setRow(
      j,
      restart(lastPart[j]).map((p) => p * exits[j]),
    );
    block.set(j, 0, exits[j]);
  }
  unblock.setRow(0, restart(lastPart[h]));
  if (!first) {
    local.setSubMatrix(time.generator, h, h).set(2 * h, 2 * h, -wake);
    for (const j of range(h)) {
      local.set(h + j, j, arrival[j]).set(h + j, h + j, time.generator[j][j] - arrival[j]);
      local.set(2 * h, h + j, wake * time.alpha[j]);
      rise.set(h + j, 2 * h, exits[j]);
      block.set(h + j, 1, exits[j]);
    }
    whileBlocked.setRow(1, [arrival[h], -arrival[h]]);
    unblock.set(1, 2 * h, 1);
  }
  return { local, rise, block, whileBlocked, unblock };
}

/** States: each phase, then blocked. The last station is never blocked. */
function downstreamBlocks(time, { blocking, release }, last) {
  const h = time.alpha.length;
  const exits = exitsOf(time);
  if (last)
    return {
      local: new Matrix(time.generator),
      depart: Matrix.columnVector(exits),
      start: Matrix.rowVector(time.alpha),
    };
  const local = Matrix.zeros(h + 1, h + 1).setSubMatrix(time.generator, 0, 0);
  local.setColumn(h, [...exits.map((s, j) => s * blocking[j]), -release]);
  const depart = Matrix.columnVector([...exits.map((s, j) => s * (1 - blocking[j])), release]);
  return { local, depart, start: Matrix.rowVector([...time.alpha, 0]) };
}

/** The chance of every state, as one upstream × downstream matrix per level. */
function solveChain(up, down, K) {
  const eyeUp = Matrix.eye(up.local.rows);
  const eyeDown = Matrix.eye(down.local.rows);
  const inner = up.local.kroneckerSum(down.local);
  const restart = down.depart.mmul(down.start);
  const innerRise = up.rise.kroneckerProduct(eyeDown);
  const innerFall = eyeUp.kroneckerProduct(restart);
  const rise = (n) =>
    n === 0
      ? up.rise.kroneckerProduct(down.start)
      : n === K - 1
        ? up.block.kroneckerProduct(eyeDown)
        : innerRise;
  const fall = (n) =>
    n === 1
      ? eyeUp.kroneckerProduct(down.depart)
      : n === K
        ? up.unblock.kroneckerProduct(restart)
        : innerFall;

  const R = [];
  let censored = up.whileBlocked.kroneckerSum(down.local);
  for (let n = K; n >= 1; n--) {
    R[n] = rise(n - 1).mmul(inverse(censored).neg());
    censored = R[n].mmul(fall(n)).add(n === 1 ? up.local : inner);
  }
  const normalised = censored.transpose().setRow(0, new Array(censored.rows).fill(1));
  const levels = [solve(normalised, Matrix.zeros(censored.rows, 1).set(0, 0, 1)).transpose()];
  for (let n = 1; n <= K; n++) levels.push(levels[n - 1].mmul(R[n]));
  const mass = total(levels.map((level) => level.sum()));
  return levels.map((level, n) => {
    const columns = n === 0 ? 1 : down.local.rows;
    return Matrix.from1DArray(level.columns / columns, columns, level.div(mass).to1DArray());
  });
}

function solveSubsystem(up, down, K, h) {
  const levels = solveChain(up, down, K);
  const completions = Matrix.rowVector(up.rise.sum('row'));
  const byDownstream = levels.map((level) => level.sum('column'));
  const byPhase = levels.slice(0, K).map((level) => {
    const rows = level.sum('row');
    return range(h).map((j) => rows[j] + (rows[h + j] ?? 0));
  });
  const departing = levels.map((level, n) => (n === 0 ? 0 : level.mmul(down.depart).sum()));
  const wake = completions.mmul(levels[0]).sum() / levels[0].sum();
  const arriving = completions.mmul(levels[1]).to1DArray();
  return {
    throughput: total(departing),
    levels: levels.map((level) => level.sum()),
    feeding: {
      wake,
      arrival: arriving.map((rate, b) => ratio(rate, byDownstream[1][b], wake)),
      lastPart: byDownstream[2].map((p, b) => ratio(p, total(byDownstream.slice(2).map((row) => row[b])), 0)),
    },
    holding: {
      blocking: range(h).map((j) => ratio(byPhase[K - 1][j], total(byPhase.map((row) => row[j])), 0)),
      release: departing[K] / levels[K].sum(),
    },
  };
}

/** Stops, as the paper does, when the last subsystem's throughput moves by less than `tolerance`. */
export function denseMoonShin(times, buffers, tolerance = 1e-5) {
  const N = buffers.length;
  const solved = new Array(N);
  const neverStarved = (h) => ({
    lastPart: new Array(h + 1).fill(0),
    arrival: new Array(h + 1).fill(1),
    wake: 1,
  });
  const feeding = times.map(({ alpha }) => neverStarved(alpha.length));
  const update = (i) => {
    const up = upstreamBlocks(times[i], feeding[i], i === 0);
    const down = downstreamBlocks(times[i + 1], solved[i + 1]?.holding ?? {}, i === N - 1);
    solved[i] = solveSubsystem(up, down, buffers[i] + 2, times[i].alpha.length);
  };

  update(N - 1);
  for (let sweeps = 1; sweeps <= 5000; sweeps++) {
    const before = solved[N - 1].throughput;
    for (let i = N - 2; i >= 0; i--) update(i);
    for (let i = 1; i < N; i++) {
      feeding[i] = solved[i - 1].feeding;
      update(i);
    }
    const { throughput } = solved[N - 1];
    if (Math.abs(throughput - before) >= tolerance) continue;
    return {
      throughput,
      sweeps,
      blocked: [...solved.map(({ levels }) => levels.at(-1)), 0],
      starved: [0, ...solved.map(({ levels }) => levels[0])],
      levels: solved.map(({ levels }, i) =>
        total(levels.map((p, n) => p * Math.min(Math.max(n - 1, 0), buffers[i]))),
      ),
    };
  }
  throw new Error('The dense decomposition did not converge');
}
