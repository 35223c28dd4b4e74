// A VT100, as at the far end of a serial line: no colour, no line drawing, and as few bytes as do.

import { spawn } from 'node:child_process';
import { emitKeypressEvents, type Key as ReadlineKey } from 'node:readline';
import type { ReadStream, WriteStream } from 'node:tty';
import { shorten } from './text.ts';

const CSI = '\x1b[';
const STYLES = { plain: '', bold: `${CSI}1m`, selected: `${CSI}7m` } as const;
/** Also turns line wrap on, which a BIOS leaves off and a shell needs. */
const CLEAR = `${CSI}?7h${CSI}m${CSI}H${CSI}2J`;
/** A serial line does not know its size. */
const LEAST = { columns: 80, rows: 24 };

export interface Line {
  text: string;
  style?: keyof typeof STYLES;
  /** The column at which to show the cursor. */
  cursor?: number;
}

export interface Key {
  /** Such as `up`, `enter`, `ctrl-l`, or the character itself. */
  name: string;
  /** What it types, if anything. */
  text?: string;
}

function keyOf(text: string | undefined, { name = '', ctrl, shift }: ReadlineKey): Key {
  if (text && !/\p{Cc}/u.test(text)) return { name: text, text };
  if (name === 'return') return { name: 'enter' };
  return { name: (ctrl ? 'ctrl-' : shift && name === 'tab' ? 'shift-' : '') + name };
}

export class Terminal {
  /** What is on each row. Undefined when that is not known. */
  #shown: string[] | undefined;
  #frame: () => readonly Line[] = () => [];
  #isDrawingDue = false;
  #cursor = '';
  #isOurs = false;

  constructor(
    private readonly input: ReadStream,
    private readonly output: WriteStream,
  ) {}

  /** The last column stays empty, because terminals differ in when they wrap. */
  get size(): { columns: number; rows: number } {
    const { columns = 0, rows = 0 } = this.output;
    return { columns: Math.max(columns, LEAST.columns) - 1, rows: Math.max(rows, LEAST.rows) };
  }

  start(frame: () => readonly Line[], onKey: (key: Key) => void): void {
    this.#frame = frame;
    let previous: string | undefined;
    emitKeypressEvents(this.input);
    this.input.on('keypress', (text: string | undefined, key: ReadlineKey) => {
      // Some clients send Enter as CR LF or CR NUL.
      const isEcho = previous === '\r' && (text === '\n' || text === '\0');
      previous = text;
      if (!isEcho && this.#isOurs) onKey(keyOf(text, key));
    });
    // Ctrl-C is meant for a program that has been given the terminal.
    for (const signal of ['SIGINT', 'SIGQUIT', 'SIGTSTP']) process.on(signal, () => undefined);
    this.#take();
  }

  /** The next drawing starts from an empty screen. */
  forget(): void {
    this.#shown = undefined;
  }

  /** Many changes at once cost one drawing. */
  drawSoon(): void {
    if (this.#isDrawingDue) return;
    this.#isDrawingDue = true;
    setImmediate(() => {
      this.#isDrawingDue = false;
      if (this.#isOurs) this.#draw();
    });
  }

  #draw(): void {
    const lines = this.#frame();
    const rows = lines.map(({ text, style = 'plain' }) => {
      const shown = shorten(text, this.size.columns);
      return style === 'plain' ? shown.trimEnd() : `${STYLES[style]}${shown}${CSI}m`;
    });
    const changes = rows.map((row, index) =>
      row === (this.#shown?.[index] ?? '') ? '' : `${CSI}${index + 1}H${row}${CSI}K`,
    );
    const text = (this.#shown ? '' : CLEAR) + changes.join('');

    const at = lines.findIndex(({ cursor }) => cursor !== undefined);
    const cursor =
      at < 0 ? `${CSI}?25l` : `${CSI}${at + 1};${(lines[at]?.cursor ?? 0) + 1}H${CSI}?25h`;
    if (text !== '' || cursor !== this.#cursor) this.output.write(text + cursor);
    this.#shown = rows;
    this.#cursor = cursor;
  }

  /** Leaves the terminal to others, below the screen as it is, until the result is called. */
  release(): () => void {
    if (!this.#isOurs) return () => undefined;
    this.#draw();
    this.#isOurs = false;
    this.input.setRawMode(false).pause();
    this.output.write(`${CSI}${this.size.rows}H${CSI}?25h\n`);
    return () => this.#take();
  }

  /** Runs a program on the terminal, after printing `notice`. Resolves to its exit code. */
  async run([command = '', ...args]: readonly string[], notice: string): Promise<number | null> {
    const takeBack = this.release();
    this.output.write(`${CLEAR}${notice}\n`);
    try {
      return await new Promise((resolve, reject) => {
        spawn(command, args, { stdio: 'inherit' }).on('error', reject).on('exit', resolve);
      });
    } finally {
      takeBack();
    }
  }

  #take(): void {
    this.#isOurs = true;
    this.input.setRawMode(true).resume();
    this.forget();
    this.drawSoon();
  }
}
