import type { Loader } from '../loader/loader.ts';
import type { Phrase, Translate } from './phrases.ts';
import type { Key, Line } from './terminal.ts';

export interface Size {
  columns: number;
  rows: number;
}

/** A key, and what it does. */
export type KeyHelp = readonly [key: string, does: Phrase];

export const LEAVING_KEYS: readonly KeyHelp[] = [
  ['x', 'back'],
  ['h', 'help'],
];

export interface About {
  readonly title: Phrase;
  /** Shown at the foot up to the key for help, which shows them all. */
  readonly keys: readonly KeyHelp[];
  readonly help?: Phrase;
}

export interface Screen {
  readonly about: About;
  lines(size: Size): Line[];
  /** Whether the key was of use to it. */
  press(key: Key): boolean;
}

/** What a screen can ask of the interface around it. */
export interface Desk {
  readonly loader: Loader;
  readonly t: Translate;
  open(screen: Screen): void;
  /** Closes the screen if it is still open. */
  close(screen: Screen): void;
  /** Gives the terminal to a program until it ends. */
  run(commandLine: readonly string[], notice: string): Promise<number | null>;
}

/** Where a key moves a position in `0..last`, if it is a key that moves. */
export function moved(key: Key, position: number, last: number, page: number): number | undefined {
  const steps = new Map([
    ['up', -1],
    ['shift-tab', -1],
    ['down', 1],
    ['tab', 1],
    ['pageup', -page],
    ['pagedown', page],
    ['home', -position],
    ['end', last - position],
  ]);
  const step = steps.get(key.name);
  return step === undefined ? undefined : Math.max(0, Math.min(last, position + step));
}

/** The part of a long list that is on the screen. It scrolls only when it has to. */
export class Viewport {
  #top = 0;
  rows = 1;

  show(lines: Line[], { rows, columns }: Size, focus: number): Line[] {
    this.rows = rows;
    // Keeps room around the focus for the marks, and for a heading above it.
    const top = Math.min(Math.max(this.#top, focus + 2 - rows), focus - 2);
    this.#top = Math.max(0, Math.min(top, lines.length - rows));

    const shown = lines.slice(this.#top, this.#top + rows);
    const mark = (sign: string): Line => ({ text: sign.repeat(3).padStart(columns) });
    if (this.#top > 0) shown[0] = mark('^');
    if (this.#top + rows < lines.length) shown[rows - 1] = mark('v');
    return shown;
  }
}
