import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { packed } from './packed.js';
import { Button } from './parts.js';

/** The buttons that open the manual, which is inside the page since there may be no network. */
export function Manual(): VNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const [{ place }, setShown] = useState({ place: '' });
  const show = (wanted: string) => (): void => setShown({ place: wanted });
  useLayoutEffect(() => {
    const { current } = dialog;
    if (!place || !current) return;
    current.showModal();
    current.scrollTop = 0;
    for (const block of current.querySelectorAll<HTMLElement>('pre, table')) block.tabIndex = 0;
    const heading = document.getElementById(place) ?? current.querySelector('h2');
    Object.assign(heading ?? {}, { tabIndex: -1 });
    heading?.focus();
  }, [place]);

  function follow(event: MouseEvent): void {
    const href = (event.target as HTMLElement).closest('a')?.getAttribute('href');
    if (!href?.startsWith('#')) return;
    event.preventDefault();
    show(href.slice(1))();
  }
  return (
    <div class="buttons">
      <Button onClick={show('walkthrough')}>First lesson</Button>
      <Button onClick={show('contents')}>Manual</Button>
      <Button onClick={show('glossary')}>Glossary</Button>
      {/* biome-ignore lint/a11y/useKeyWithClickEvents: the clicks are those of links, which Enter also gives */}
      <dialog ref={dialog} class="manual" aria-label="Manual" onClose={show('')} onClick={follow}>
        <div class="buttons">
          <Button onClick={show('contents')}>Contents</Button>
          <Button onClick={() => dialog.current?.close()}>Close the manual</Button>
        </div>
        <article dangerouslySetInnerHTML={{ __html: packed.manual[place.split('/')[0]] ?? '' }} />
      </dialog>
    </div>
  );
}
