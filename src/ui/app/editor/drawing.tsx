import type { VNode } from 'preact';
import { useMemo, useRef } from 'preact/hooks';
import { COLOURS } from '../../../page/colours.js';
import { type DrawnLine, LineDiagram } from '../../../page/layout.js';
import { FRAMES } from '../../../page/network.js';
import { type Draft, nameOf } from '../../draft/draft.js';
import type { Pending } from '../engine.js';
import { useLastGood } from '../parts.js';

interface DrawingProps {
  draft: Draft;
  read: Pending<'read'>;
  picked?: number;
  onPick(id: number): void;
  onLink(from: number, to: number): void;
  onEscape(): void;
}

export function Drawing({ draft, read, picked, ...given }: DrawingProps): VNode {
  // While a value is half typed, the last good drawing holds its place.
  const line = read.result?.line;
  const good = useLastGood(
    useMemo(() => line && { ...line, shape: shapeOf(read.input?.[0] as Draft) }, [line]),
  );
  const shape = shapeOf(draft);
  const shown = good?.shape === shape ? good : null;
  const handlers = useRef(given);
  const dragged = useRef<number | undefined>(undefined);
  handlers.current = given;

  function cover(position: number): VNode {
    const { id } = draft.stations[position];
    const onDrop = (event: DragEvent): void => {
      if (dragged.current === undefined) return;
      event.preventDefault();
      handlers.current.onLink(dragged.current, id);
    };
    // Firefox drags no button.
    return (
      // biome-ignore lint/a11y/useSemanticElements: see above
      <span
        role="button"
        tabIndex={0}
        class="cover"
        data-position={position}
        aria-label={`Pick ${nameOf(draft, id)}`}
        aria-pressed={id === picked}
        draggable
        onClick={() => handlers.current.onPick(id)}
        onKeyDown={(event) => {
          if (event.key === 'Escape') handlers.current.onEscape();
          if (event.key !== 'Enter' && event.key !== ' ') return;
          event.preventDefault();
          handlers.current.onPick(id);
        }}
        onDragStart={({ dataTransfer }) => {
          dragged.current = id;
          dataTransfer?.setData('application/x-station', '');
        }}
        onDragEnd={() => {
          dragged.current = undefined;
        }}
        onDragOver={(event) =>
          dragged.current !== undefined && dragged.current !== id && event.preventDefault()
        }
        onDrop={onDrop}
      />
    );
  }
  // Laying out forty stations takes longer than a key may.
  return useMemo(
    () => (
      <LineDiagram
        line={shown?.drawn ?? sketchOf(draft)}
        layouts={shown?.buffers ? [{ label: 'Buffer', colour: COLOURS.blue, buffers: shown.buffers }] : []}
        frame={FRAMES.editor}
        cover={cover}
      />
    ),
    [shown, shape, picked],
  );
}

function shapeOf({ stations }: Draft): string {
  return JSON.stringify(
    stations.map(({ id, values, links }) => [id, values.name, links.map(({ to }) => to)]),
  );
}

/** Only the names and the links, for a line that is not complete yet. */
function sketchOf(draft: Draft): DrawnLine {
  const { stations } = draft;
  const outlets = stations.flatMap(({ links }, from) =>
    links.map(({ to }) => ({ from, to: stations.findIndex(({ id }) => id === to) })),
  );
  return {
    stations: stations.map(({ id }) => ({ name: nameOf(draft, id), mean: Number.NaN, scv: 0, machines: 1 })),
    links: outlets.filter(({ to }) => to >= 0),
    exits: outlets.filter(({ to }) => to < 0),
    loops: [],
    bottleneckIndex: -1,
    timeUnit: null,
  };
}
