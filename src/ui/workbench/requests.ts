import * as z from 'zod';
import { InputError } from '../../solver/errors.js';
import type { Calls } from './protocol.js';

const MOST_FILES = 200;

const texts = z.record(z.string(), z.string());
const draft = z.object({
  files: z
    .array(z.object({ name: z.string().min(1).max(255), base64: z.string() }))
    .min(1)
    .max(MOST_FILES),
  edits: z.object({ map: texts, answers: texts, set: texts, reading: texts, buffers: texts, cells: texts }),
  asked: z
    .object({
      fields: texts,
      vary: z.array(z.object({ key: z.string(), values: z.string() })),
      options: z.array(
        z.object({ name: z.string(), set: z.string(), cost: z.string(), runningCost: z.string() }),
      ),
    })
    .nullish(),
});
const run = z.object({ run: z.string().regex(/^\w+$/) });
const label = { label: z.string() };
const sides = z
  .array(
    z.union([run.extend({ ...label, layout: z.enum(['today', 'best']) }), z.object({ ...label, draft })]),
  )
  .length(2);

const SCHEMAS: { [Call in keyof Calls]: z.ZodType<Calls[Call][0]> } = {
  read: draft,
  refine: draft,
  improve: draft.extend({ step: z.string() }),
  study: draft,
  compare: z.object({ sides }),
  film: z.object({
    sides,
    seed: z
      .int()
      .min(0)
      .max(2 ** 31),
  }),
  start: draft,
  state: run,
  cancel: run,
  runs: z.object({}),
  examples: z.object({}),
};

export function isCall(name: string): name is keyof Calls {
  return Object.hasOwn(SCHEMAS, name);
}

export function parseRequest<Call extends keyof Calls>(call: Call, body: Uint8Array): Calls[Call][0] {
  try {
    return SCHEMAS[call].parse(JSON.parse(new TextDecoder().decode(body)));
  } catch {
    throw new InputError(`this is no request of the workbench, or it has over ${MOST_FILES} files`);
  }
}
