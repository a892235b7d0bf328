import { type Draft, type Path, partAt } from './draft.js';
import { withField } from './goals.js';
import { askedOf } from './offer.js';
import { setValue } from './values.js';

/** A text to type: into a part of the line, or without a path into the question. */
export interface Entry {
  path?: Path;
  key: string;
  text: string;
}

/** What a button types into a draft, and the words on that button. */
export interface Fix {
  label: string;
  entries: Entry[];
}

export function applyFix(draft: Draft, { entries }: Fix): void {
  for (const { path, key, text } of entries) {
    if (path) setValue(partAt(draft, path), key, text);
    else draft.asked = withField(draft, askedOf(draft), key, text);
  }
}
