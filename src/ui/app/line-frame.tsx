import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { FRAMES, Network } from '../../page/network.js';
import { labelSize, opText, type Piece, stationSize } from '../../page/pieces.js';
import { measureText } from '../../report/sizes.js';
import type { Snapshot } from '../../solver/simulation/trace.js';
import type { Recording } from '../engine/compare.js';

// One moment of a recording. Each state has a word and a sign, beside its colour.

const STATES = [
  ['working', '▶'],
  ['blocked', '■'],
  ['starved', '○'],
  ['down', '✕'],
  ['waiting', '…'],
  ['off', '☾'],
] as const;
const MOST_PLACES_DRAWN = 18;
const MOST_MACHINES_DRAWN = 6;
/** Three rows of places. */
const PLACES = { width: 48, height: 26 };

/** `largest` is the greatest buffer of all the recordings, which share its scale. */
export function LineFrame({
  recording,
  now,
  largest,
}: {
  recording: Recording;
  now: number;
  largest: number;
}): VNode {
  const { label, line, outlets } = recording;
  const histories = useMemo(() => {
    const byStation = outlets.map((): Recording['changes'] => []);
    for (const change of recording.changes) byStation[change[1]].push(change);
    return byStation;
  }, [recording]);
  const snapshots = histories.map((history) => (history.findLast(([time]) => time <= now) ?? history[0])[2]);
  const seen = outlets.flatMap((own, position) =>
    own.map((link, outlet) => ({ link, counts: snapshots[position].outlets[outlet] })),
  );
  const made = seen.reduce((all, { link, counts: [, passed] }) => all + (link < 0 ? passed : 0), 0);
  const flows = snapshots[0].speed !== undefined;
  return (
    <figure class="line-frame" aria-label={label}>
      <h3>
        {label}: <span class="made">{made}</span> {made === 1 ? 'part' : 'parts'} made
      </h3>
      <Network
        line={line}
        frame={FRAMES.half}
        stations={snapshots.map((snapshot, position) => stationAt(recording, position, snapshot))}
        links={seen
          .filter(({ link }) => link >= 0)
          .map(({ link, counts }) => linkBox(recording, link, counts, flows, largest))}
      />
    </figure>
  );
}

function stationAt({ line }: Recording, position: number, { machines: counts, speed }: Snapshot): Piece {
  const { name, machines, orders } = line.stations[position];
  // Of machines side by side, those that do not work are the news.
  const shown = [5, 3, 1, 4, 2].find((index) => counts[index] > 0) ?? 0;
  const [state] = machines === 0 ? [orders ? 'orders' : 'arrivals'] : STATES[shown];
  const signs = STATES.map(([, sign], i) =>
    machines > MOST_MACHINES_DRAWN ? (counts[i] ? `${counts[i]}${sign} ` : '') : sign.repeat(counts[i]),
  ).join('');
  const notes = [
    opText(line.opNumbers?.[position]),
    ...(machines > 1
      ? [signs, counts[shown] < machines ? `${counts[shown]} ${state}` : state]
      : [`${signs} ${state}`]),
    speed !== undefined && (line.timeUnit ? `${Math.round(3600 * speed)}/h` : speed.toPrecision(3)),
  ].filter(Boolean);
  // The box must keep its size from moment to moment, so it has room for the longest notes.
  const allSigns = STATES.map(([, sign]) => `${machines}${sign}`)
    .slice(1)
    .join(' ');
  const room = [
    opText(line.opNumbers?.[position]),
    machines > 1 && (machines > MOST_MACHINES_DRAWN ? allSigns : '■'.repeat(machines)),
    `${machines > 1 ? machines : '■'} blocked`,
    speed !== undefined && '000000/h',
  ].filter((note) => typeof note === 'string');
  return {
    ...stationSize(name, room),
    kind: `station machine ${state}`,
    content: [<b>{name}</b>, ...notes.map((note) => <small>{note}</small>)],
  };
}

function linkBox(
  { buffers, line: { sizeUnit } }: Recording,
  link: number,
  [waiting, passed]: Snapshot['outlets'][number],
  flows: boolean,
  largest: number,
): Piece {
  const places = buffers[link];
  // A part on its way to a free machine takes no place.
  const held = Math.min(waiting, places);
  const sizeText = (size: number): string => (sizeUnit ? measureText(size, link, sizeUnit) : String(size));
  const heldText = (size: number): string =>
    `${unbroken(sizeText(size))} of\u00a0${unbroken(sizeText(places))}`;
  const content = (
    <>
      {!flows && largest <= MOST_PLACES_DRAWN ? (
        <span class="places">
          {Array.from({ length: places }, (_, place) => (
            <i class={place < held ? 'full' : undefined} />
          ))}
        </span>
      ) : (
        <span class="level" style={{ width: `${(100 * places) / largest}%` }}>
          <i style={{ width: `${(100 * held) / (places || 1)}%` }} />
        </span>
      )}
      <small>{heldText(held)}</small>
      {/* A new key starts the movement again. */}
      {passed > 0 && !flows && <i key={passed} class="part" />}
    </>
  );
  // In metres, one place or all but one may take more digits than the whole.
  const [longest] = [1, Math.max(0, places - 1), places].map(heldText).sort((a, b) => b.length - a.length);
  return { ...labelSize([longest], PLACES), kind: 'link-box', content };
}

const unbroken = (text: string): string => text.replace(' ', '\u00a0');
