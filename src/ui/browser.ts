// Keeps the list of runs and a run's report live. It asks the server for fresh HTML, and swaps it in.

const RETRY_SECONDS = 2;

const byId = (id: string): HTMLElement => document.getElementById(id) as HTMLElement;

async function fetchHtml(url: string): Promise<Document> {
  const response = await fetch(url);
  const text = await response.text();
  if (!response.ok) throw new Error(text);
  byId('offline').hidden = true;
  return new DOMParser().parseFromString(text, 'text/html');
}

function showFailure(error: unknown): void {
  const reason = error instanceof TypeError ? 'tandemline ui is not running' : (error as Error).message;
  Object.assign(byId('offline'), { hidden: false, textContent: `This page is out of date: ${reason}.` });
}

/** Parts marked data-live are refreshed after that many seconds, for as long as the server marks them. */
async function keepLive(): Promise<void> {
  for (
    let live = document.querySelector<HTMLElement>('[data-live]');
    live;
    live = document.querySelector('[data-live]')
  ) {
    const seconds = Number(live.dataset.live) || RETRY_SECONDS;
    await new Promise((waited) => setTimeout(waited, 1000 * seconds));
    if (!document.hidden) await fetchHtml(location.href).then(swapLiveParts, showFailure);
  }
}

function swapLiveParts(fresh: Document): void {
  for (const part of document.querySelectorAll('[data-live]')) {
    const replacement = fresh.getElementById(part.id);
    if (replacement) patch(part, replacement);
  }
}

/** Replaces only what differs, so that a link keeps its focus and a click is not lost. */
function patch(old: Node, fresh: Node): void {
  if (old.isEqualNode(fresh)) return;
  const before = [...old.childNodes];
  const after = [...fresh.childNodes];
  if (before.length === after.length && old.cloneNode().isEqualNode(fresh.cloneNode()))
    for (const [i, child] of before.entries()) patch(child, after[i]);
  else old.parentNode?.replaceChild(fresh, old);
}

void keepLive();
