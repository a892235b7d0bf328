import { Presets, SingleBar } from 'cli-progress';
import { duration, percent, plural } from '../report/format.js';
import type { Progress } from '../report/progress.js';
import type { Log } from '../service/log.js';
import { noticeLog } from './output.js';

const STEPS = 1000;

/** A bar with an ETA on a terminal, and warnings above it. Elsewhere only the warnings are written. */
export class ProgressBar implements Log {
  private readonly bar = new SingleBar(
    { format: '{bar} {text}', barsize: 24, clearOnComplete: true, linewrap: true, gracefulExit: false },
    Presets.shades_classic,
  );
  private first: { share: number; at: number } | null = null;

  update({
    share,
    evaluations,
    failed,
    deadline,
  }: Pick<Progress, 'share' | 'evaluations' | 'failed' | 'deadline'>): void {
    this.first ??= { share, at: Date.now() };
    const gained = share - this.first.share;
    const milliseconds = Math.min(
      gained > 0 ? ((Date.now() - this.first.at) * (1 - share)) / gained : Number.POSITIVE_INFINITY,
      deadline ? Math.max(0, deadline.getTime() - Date.now()) : Number.POSITIVE_INFINITY,
    );
    const eta = Number.isFinite(milliseconds) ? duration(Math.ceil(milliseconds / 1000)) : '…';
    const text = `${percent(share, 0)}  ${plural(evaluations, 'evaluation')}${failed > 0 ? `, ${failed} failed` : ''}  ETA ${eta}`;
    if (this.bar.isActive) this.bar.update(share * STEPS, { text });
    else this.bar.start(STEPS, share * STEPS, { text });
  }

  stop(): void {
    this.bar.stop();
  }

  info(): void {}

  warn(fields: object, message: string): void {
    this.stop();
    noticeLog.warn(fields, message);
  }
}
