import type { Entry, LinkEntry } from '../importer/apply/entry.js';
import { readQuantity } from '../importer/values/fields.js';

// Several links in one cell or flag: "pack, mend 8%", "seal (priority)", "small (A, B); large".

const SEPARATOR = /\s*[,;](?![^()]*\))\s*/;
const SHARE = /^(\d[\d.]*\s*%)\s+(.+)$|^(.+?)\s*[\s(:](\d[\d.]*\s*%)\)?$/;
const REMARK = /^(.+?)\s*\(([^()]+)\)$/;

/** Turns such a text into links. A station's own name is never taken apart. */
export function expandFeeds(entries: readonly Entry[]): void {
  const isName = (text: string): boolean => entries.some(({ name }) => name === text);
  function toLink(text: string): LinkEntry {
    if (isName(text)) return { to: text };
    const [, before, after, named = after, share = before] = SHARE.exec(text) ?? [];
    if (share) return { ...toLink(named), share: readQuantity('share', share) };
    const [, name, remark] = REMARK.exec(text) ?? [];
    if (!remark) return { to: text };
    return {
      ...toLink(name),
      ...(/^priority$/i.test(remark) ? { priority: true } : { products: remark.trim().split(/\s*[,;]\s*/) }),
    };
  }
  for (const entry of entries) {
    if (typeof entry.feeds !== 'string' || isName(entry.feeds)) continue;
    const links = entry.feeds.split(SEPARATOR).map(toLink);
    if (links[0].to !== entry.feeds) entry.feeds = links;
  }
}
