/** The request is at fault, and the message says how to mend it. */
export class InputError extends Error {
  override readonly name: string = 'InputError';
}

/** An iteration did not settle, so there is no number to report. */
export class ConvergenceError extends Error {
  override readonly name: string = 'ConvergenceError';
}

/** The target is above what any buffers can give. */
export class UnreachableTargetError extends Error {
  override readonly name: string = 'UnreachableTargetError';

  constructor(
    message: string,
    readonly bottleneck: string,
    readonly ceiling: number,
  ) {
    super(message);
  }
}
