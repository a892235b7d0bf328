import { useEffect, useState } from 'preact/hooks';
import { type Answered, type Calls, TOKEN_HEADER } from '../workbench/protocol.js';

/** Throws an error whose message is for the user. */
export async function call<Call extends keyof Calls>(
  name: Call,
  request: Calls[Call][0],
  signal?: AbortSignal,
): Promise<Calls[Call][1]> {
  const token = document.getElementById('workbench')?.dataset.token ?? '';
  const headers = { 'Content-Type': 'application/json', [TOKEN_HEADER]: token };
  const response = await fetch(`/api/${name}`, {
    method: 'POST',
    headers,
    body: JSON.stringify(request),
    signal,
  }).catch(() => {
    throw new Error('tandemline ui is not running. Start it again and reload the page: your edits are kept.');
  });
  if (!response.ok) throw new Error(await response.text());
  const answer: Answered<Call> = await response.json();
  if ('error' in answer) throw new Error(answer.error);
  return answer;
}

export interface Pending<Result> {
  /** The last that came, which is out of date unless `isCurrent`. */
  result: Result | null;
  isCurrent: boolean;
  isBusy: boolean;
  error: string | null;
}

/** Calls again whenever `request` is another object, after a pause in which more changes may come. Null asks nothing. */
export function useCall<Call extends keyof Calls>(
  name: Call,
  request: Calls[Call][0] | null,
  pauseMilliseconds = 0,
): Pending<Calls[Call][1]> {
  const [last, setLast] = useState<{
    request: unknown;
    result: Calls[Call][1] | null;
    error: string | null;
  } | null>(null);
  useEffect(() => {
    if (!request) return;
    const stop = new AbortController();
    const ask = async (): Promise<void> => {
      const outcome = await call(name, request, stop.signal).then(
        (result) => ({ result, error: null }),
        (error: Error) => ({ result: null, error: error.message }),
      );
      if (!stop.signal.aborted) setLast({ request, ...outcome });
    };
    const timer = setTimeout(ask, pauseMilliseconds);
    return () => {
      clearTimeout(timer);
      stop.abort();
    };
  }, [name, request, pauseMilliseconds]);
  const isCurrent = last?.request === request;
  return {
    result: last?.result ?? null,
    isCurrent,
    isBusy: request !== null && !isCurrent,
    error: isCurrent ? (last?.error ?? null) : null,
  };
}
