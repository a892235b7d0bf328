import { render, type VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Point } from '../../page/arrange/geometry.js';
import { DRAWING_TAG } from '../../page/network.js';

// Fit, zoom and pan. A custom element gives them to every drawing, also to one that a worker has rendered as text.

/** Zoom is counted from the size at which the whole drawing fits. */
const ZOOM = { fit: 1, step: 1.4, most: 12, perWheelPixel: 0.004 };

export function makeDrawingsZoomable(): void {
  customElements.define(
    DRAWING_TAG,
    class extends HTMLElement {
      private readonly root = this.attachShadow({ mode: 'open' });

      connectedCallback(): void {
        // Preact is in the middle of its own rendering when it adds the element.
        queueMicrotask(() => this.isConnected && render(<Viewer />, this.root));
      }

      disconnectedCallback(): void {
        queueMicrotask(() => this.isConnected || render(null, this.root));
      }
    },
  );
}

function Viewer(): VNode {
  const tools = useRef<HTMLDivElement>(null);
  const view = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState<number>();
  const [zoom, setZoom] = useState(ZOOM.fit);
  const scrollTo = useRef<ScrollToOptions>({});
  const isZoomed = zoom > ZOOM.fit;

  useLayoutEffect(() => {
    const bar = tools.current as HTMLElement;
    const measure = (): void => setWidth(bar.clientWidth || undefined);
    const observer = new ResizeObserver(measure);
    observer.observe(bar);
    measure();
    return () => observer.disconnect();
  }, []);
  useLayoutEffect(() => view.current?.scrollTo(scrollTo.current), [zoom]);

  /** What is under the pointer, or else in the middle, stays where it is. */
  function zoomBy(factor: number, pointer?: Point): void {
    const frame = view.current as HTMLElement;
    const { left, top, width: shownWidth, height: shownHeight } = frame.getBoundingClientRect();
    const x = pointer ? pointer.x - left : shownWidth / 2;
    const y = pointer ? pointer.y - top : shownHeight / 2;
    const next = Math.min(ZOOM.most, Math.max(ZOOM.fit, Number((zoom * factor).toFixed(2))));
    scrollTo.current = {
      left: ((frame.scrollLeft + x) * next) / zoom - x,
      top: ((frame.scrollTop + y) * next) / zoom - y,
    };
    setZoom(next);
  }
  function onWheel(event: WheelEvent): void {
    // The wheel alone scrolls the page. A pinch on a touchpad comes with Ctrl too.
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    zoomBy(Math.exp(-ZOOM.perWheelPixel * event.deltaY), event);
  }
  const tool = (label: string, sign: string, isUseful: boolean, onClick: () => void): VNode => (
    <button
      type="button"
      part={isUseful ? 'tool' : 'tool idle'}
      aria-label={label}
      aria-disabled={!isUseful}
      title={label}
      onClick={onClick}
    >
      {sign}
    </button>
  );
  return (
    <>
      <div part="tools" ref={tools}>
        {tool('Zoom out', '−', isZoomed, () => zoomBy(1 / ZOOM.step))}
        {tool('Zoom in', '+', zoom < ZOOM.most, () => zoomBy(ZOOM.step))}
        {tool('Fit the drawing', 'Fit', isZoomed, () => setZoom(ZOOM.fit))}
      </div>
      <div
        part={isZoomed ? 'view zoomed' : 'view'}
        ref={view}
        tabIndex={isZoomed ? 0 : undefined}
        style={{ '--zoom': zoom, '--frame-width': width }}
        onWheel={onWheel}
        onPointerDown={isZoomed ? pan : undefined}
      >
        <slot />
      </div>
    </>
  );
}

/** Fingers and keys scroll the frame themselves, and a station that is dragged makes a link. */
function pan(down: PointerEvent): void {
  const frame = down.currentTarget as HTMLElement;
  if (down.pointerType !== 'mouse' || down.button !== 0) return;
  if (down.target === frame || (down.target as Element).closest('[draggable]')) return;
  const { scrollLeft, scrollTop } = frame;
  frame.setPointerCapture(down.pointerId);
  frame.onpointermove = ({ x, y }): void => frame.scrollTo(scrollLeft + down.x - x, scrollTop + down.y - y);
  // Chromium would drag a station that slides under the point where the button went down.
  frame.ondragstart = (event): void => event.preventDefault();
  frame.onlostpointercapture = (): void => {
    frame.onpointermove = null;
    frame.ondragstart = null;
  };
}
