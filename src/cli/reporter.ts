import { SingleBar } from 'cli-progress';

export type OnProgress = (fraction: number) => void;

/** All that a command says on standard error. */
export class Reporter {
  readonly #quiet: boolean;
  readonly #interactive: boolean;
  #bar: SingleBar | undefined;

  constructor(quiet = false) {
    this.#quiet = quiet;
    this.#interactive = !quiet && process.stderr.isTTY === true;
  }

  /** Runs one step of the command, under a progress bar on a terminal. */
  async step<Value>(label: string, run: (onProgress: OnProgress) => Promise<Value>): Promise<Value> {
    if (!this.#interactive) return run(() => {});
    // The bar changes no mode of the terminal, so Ctrl-C can end the process at once with nothing to restore.
    const bar = new SingleBar({ format: `${label} [{bar}] {percentage}%`, clearOnComplete: true, linewrap: true });
    this.#bar = bar;
    bar.start(1, 0);
    try {
      return await run((fraction) => bar.update(fraction));
    } finally {
      bar.stop();
      this.#bar = undefined;
    }
  }

  /** Something that the user should know even in a script, such as a line that was not read. */
  note(text: string): void {
    if (!this.#quiet) console.error(this.#bar ? `\r\x1b[K${text}` : text);
  }

  summary(text: string): void {
    if (this.#interactive) console.error(text);
  }
}
