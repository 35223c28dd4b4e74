const WIDTH = 30;

/** In a log, a line is printed for each such step. */
const LOG_STEP_PERCENT = 25;

/** Progress on standard error: redrawn in place on a terminal, else a few plain lines. */
export class ProgressBar {
  #shown = -1;

  constructor(private readonly label: string) {}

  show(percent: number): void {
    const { stderr } = process;
    const step = stderr.isTTY ? percent : percent - (percent % LOG_STEP_PERCENT);
    if (step <= this.#shown) return;
    this.#shown = step;

    const bar = '#'.repeat(Math.round((WIDTH * step) / 100)).padEnd(WIDTH, '.');
    const line = `${this.label} [${bar}] ${String(step).padStart(3)}%`;
    stderr.write(stderr.isTTY ? `\r${line}` : `${line}\n`);
  }

  end(): void {
    if (process.stderr.isTTY && this.#shown >= 0) process.stderr.write('\n');
  }
}
