import type { Phrase } from './phrases.ts';
import { type About, LEAVING_KEYS, moved, type Screen, type Size } from './screen.ts';
import type { Key, Line } from './terminal.ts';
import { wrap } from './text.ts';

/** A screen of text to read. */
export class Pager implements Screen {
  readonly about: About;
  #top = 0;
  #lastTop = 0;
  #rows = 1;

  constructor(
    title: Phrase,
    private readonly text: () => readonly string[],
    /** Keeps the end in view as the text grows, as long as it is. */
    private readonly followsEnd = false,
  ) {
    this.about = { title, keys: [['Up/Down', 'scroll'], ...LEAVING_KEYS] };
  }

  lines({ columns, rows }: Size): Line[] {
    const lines = this.text().flatMap((line) => wrap(` ${line}`, columns, 3));
    const wasAtEnd = this.followsEnd && this.#top === this.#lastTop;
    this.#lastTop = Math.max(0, lines.length - rows);
    this.#top = wasAtEnd ? this.#lastTop : Math.min(this.#top, this.#lastTop);
    this.#rows = rows;

    const shown = lines.slice(this.#top, this.#top + rows);
    if (this.#top > 0) shown[0] = '^^^'.padStart(columns);
    if (this.#top < this.#lastTop) shown[rows - 1] = 'vvv'.padStart(columns);
    return shown.map((text) => ({ text }));
  }

  press(key: Key): boolean {
    const top = moved(key, this.#top, this.#lastTop, this.#rows - 2);
    this.#top = top ?? this.#top;
    return top !== undefined;
  }
}
