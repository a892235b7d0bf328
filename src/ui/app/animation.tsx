import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import type { Snapshot } from '../../solver/simulation/trace.js';
import type { Film } from '../engine/compare.js';
import { Button, Field } from './parts.js';

// Plays the event simulation's own trace. Each state has a word and a sign, beside its colour.

const STATES = [
  ['working', '▶'],
  ['blocked', '■'],
  ['starved', '○'],
  ['down', '✕'],
  ['waiting', '…'],
  ['off', '☾'],
] as const;
/** Cycles of the line for each second. */
const SPEEDS: [string, string][] = [
  ['1', 'Slow'],
  ['3', 'Usual'],
  ['12', 'Fast'],
];
const MOST_PLACES_DRAWN = 42;
const MOST_MACHINES_DRAWN = 6;

export function Animation({ films, children }: { films: Film[]; children: ComponentChildren }): VNode {
  const length = Math.min(...films.map((film) => film.length));
  const [now, setNow] = useState(0);
  const [speed, setSpeed] = useState('3');
  const [isWanted, setWanted] = useState(!matchMedia('(prefers-reduced-motion: reduce)').matches);
  const isPlaying = isWanted && now < length;
  const { cycle, hasUnits } = films[0];
  const largest = Math.max(
    1,
    ...films.flatMap(({ stations }) => stations.flatMap(({ ways }) => ways.map(({ places }) => places ?? 0))),
  );

  useEffect(() => {
    if (!isPlaying) return;
    let before = performance.now();
    let frame = requestAnimationFrame(function tick(at) {
      // A tab that was hidden goes on where it was.
      const seconds = Math.max(0, Math.min(0.1, (at - before) / 1000));
      before = at;
      setNow((time) => Math.min(length, time + seconds * Number(speed) * cycle));
      frame = requestAnimationFrame(tick);
    });
    return () => cancelAnimationFrame(frame);
  }, [isPlaying, speed, cycle, length]);

  function toggle(): void {
    if (now >= length) setNow(0);
    setWanted(!isPlaying);
  }
  const clock = (time: number): string =>
    !hasUnits
      ? time.toFixed(Math.max(0, -Math.floor(Math.log10(cycle))))
      : length < 600
        ? `${time.toFixed(0)} s`
        : `${(time / 60).toFixed(0)} min`;
  return (
    <section class="animation">
      <h2>Watch the parts move</h2>
      <p class="lead">
        One stretch of the simulation, on the same random times. It shows where a line blocks, and is too
        short to rank two.
      </p>
      <div class="fields">
        <Button isMain onClick={toggle}>
          {isPlaying ? 'Pause' : 'Play'}
        </Button>
        <input
          type="range"
          aria-label="Time"
          aria-valuetext={clock(now)}
          min={0}
          max={length}
          step={length / 500}
          value={now}
          onInput={({ currentTarget }) => setNow(currentTarget.valueAsNumber)}
        />
        <span class="clock">
          {clock(now)} of {clock(length)}
        </span>
        <Field label="Speed" value={speed} choices={SPEEDS} onChange={setSpeed} />
        {children}
      </div>
      <div class="sides">
        {films.map((film) => (
          <Floor film={film} now={now} largest={largest} />
        ))}
      </div>
    </section>
  );
}

/** `largest` is the greatest buffer of all the films, which share its scale. */
function Floor({ film, now, largest }: { film: Film; now: number; largest: number }): VNode {
  const { label } = film;
  const histories = useMemo(() => {
    const byStation = film.stations.map((): Film['changes'] => []);
    for (const change of film.changes) byStation[change[1]].push(change);
    return byStation;
  }, [film]);
  const snapshots = histories.map((history) => (history.findLast(([time]) => time <= now) ?? history[0])[2]);
  const made = film.stations
    .flatMap(({ ways }, position) =>
      ways.map(({ places }, way) => (places === null ? snapshots[position].ways[way][1] : 0)),
    )
    .reduce((all, parts) => all + parts);
  return (
    <figure aria-label={label}>
      <h3>
        {label}: <span class="made">{made}</span> parts made
      </h3>
      <ol class="floor">
        {film.stations.map((station, position) => (
          <Station
            station={station}
            snapshot={snapshots[position]}
            hasUnits={film.hasUnits}
            largest={largest}
          />
        ))}
      </ol>
    </figure>
  );
}

function Station({
  station: { name, opNumber, machines, isOrders, ways },
  snapshot,
  hasUnits,
  largest,
}: {
  station: Film['stations'][number];
  snapshot: Snapshot;
  hasUnits: boolean;
  largest: number;
}): VNode {
  const { machines: counts, speed } = snapshot;
  // Of machines side by side, those that do not work are the news.
  const shown = [5, 3, 1, 4, 2].find((index) => counts[index] > 0) ?? 0;
  const [state] = machines === 0 ? [isOrders ? 'orders' : 'arrivals'] : STATES[shown];
  const signs = STATES.map(([, sign], i) =>
    machines > MOST_MACHINES_DRAWN ? (counts[i] ? `${counts[i]}${sign} ` : '') : sign.repeat(counts[i]),
  );
  return (
    <li>
      <div class={`machine ${state}`}>
        {opNumber && <span>{opNumber.replace(/^(?=\d)/, 'Op ')}</span>}
        <b>{name}</b>
        <span>{signs}</span>
        <span>{counts[shown] < machines ? `${counts[shown]} ${state}` : state}</span>
        {speed !== undefined && (
          <span>{hasUnits ? `${Math.round(3600 * speed)}/h` : speed.toPrecision(3)}</span>
        )}
      </div>
      <div class="ways">
        {ways.map((way, index) => (
          <Way way={way} seen={snapshot.ways[index]} flows={speed !== undefined} largest={largest} />
        ))}
      </div>
    </li>
  );
}

function Way({
  way: { places, to },
  seen: [waiting, passed],
  flows,
  largest,
}: {
  way: Film['stations'][number]['ways'][number];
  seen: Snapshot['ways'][number];
  flows: boolean;
  largest: number;
}): VNode {
  // A part on its way to a free machine takes no place.
  const held = Math.min(waiting, places ?? 0);
  const isCounted = !flows && largest <= MOST_PLACES_DRAWN;
  return (
    <div class="way">
      {/* A new key starts the movement again. */}
      {passed > 0 && !flows && <i key={passed} class="part" />}
      {places !== null && !isCounted && (
        <span class="level" style={{ width: `${(100 * places) / largest}%` }}>
          <i style={{ width: `${(100 * held) / (places || 1)}%` }} />
        </span>
      )}
      {places !== null && isCounted && (
        <span class="places">
          {Array.from({ length: places }, (_, place) => (
            <i class={place < held ? 'full' : undefined} />
          ))}
        </span>
      )}
      <small>
        {places !== null && `${held} of ${places}`}
        {to !== null && ` to ${to}`}
      </small>
    </div>
  );
}
