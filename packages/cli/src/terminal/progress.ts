import { isatty } from 'node:tty';
import cliProgress from 'cli-progress';
import { STDERR } from './output';

/** A progress bar on standard error, if that is a terminal. */
export class Progress {
  private bar: cliProgress.SingleBar | undefined;
  private label: string | undefined;

  constructor(private readonly total: number) {}

  /** Shows the bar under this label while `work` runs. */
  during<Result>(label: string, work: () => Result): Result {
    if (isatty(STDERR) && process.env.TERM !== 'dumb') this.label = label;
    try {
      return work();
    } finally {
      this.clear();
      this.label = undefined;
    }
  }

  update(done: number): void {
    if (this.label === undefined) return;
    if (this.bar) return this.bar.update(done);
    // It changes no mode of the terminal, since Ctrl-C would leave that changed.
    const options = {
      clearOnComplete: true,
      linewrap: true,
      hideCursor: false,
      gracefulExit: false,
    };
    const format = `${this.label.padEnd(8)} {bar} {percentage}%`;
    this.bar = new cliProgress.SingleBar(
      { ...options, format },
      cliProgress.Presets.shades_classic,
    );
    this.bar.start(this.total, done);
  }

  /** Makes way for a message. The next update draws the bar again. */
  clear(): void {
    this.bar?.stop();
    this.bar = undefined;
  }
}
