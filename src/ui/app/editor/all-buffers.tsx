import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { buffered } from '../../draft/draft.js';
import { setBuffers } from '../../draft/edits.js';
import { Button, Field } from '../parts.js';
import type { Edit } from '../workspace.js';

/** For a line that has no buffers yet, and may have fifty to fill in. */
export function AllBuffers({ edit }: { edit: Edit }): VNode {
  const [size, setSize] = useState('');
  const fill = (): void =>
    edit((own) =>
      setBuffers(
        own,
        buffered(own).map(() => size),
      ),
    );
  return (
    <div>
      <p class="lead">Give a buffer after each station to see today's figures. A search needs none.</p>
      <Field
        label="One size for all"
        hint="Places, such as 2. Then change those that differ"
        value={size}
        onChange={setSize}
      />
      <Button onClick={size.trim() ? fill : undefined}>Fill in the buffers</Button>
    </div>
  );
}
