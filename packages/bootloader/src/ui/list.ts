import { type About, moved, type Screen, type Size, Viewport } from './screen.ts';
import type { Key, Line } from './terminal.ts';
import { pad } from './text.ts';

export interface Row {
  text: string;
  /** Stays the same while rows come and go. A row without one is a heading. */
  id?: string;
  /** By the name of a key. */
  actions?: Partial<Record<string, () => unknown>>;
}

/** A screen of rows to choose from, which may change at any time. */
export class List implements Screen {
  readonly #viewport = new Viewport();
  #selectedId: string | undefined;

  constructor(
    readonly about: About,
    private readonly rows: () => Row[],
    /** What is selected until the user moves. */
    private readonly suggestedId: () => string | undefined = () => undefined,
  ) {}

  #selected(rows: Row[]): Row | undefined {
    const withId = (wanted?: string): Row | undefined => rows.find(({ id }) => id && id === wanted);
    return withId(this.#selectedId) ?? withId(this.suggestedId()) ?? rows.find(({ id }) => id);
  }

  lines(size: Size): Line[] {
    const rows = this.rows();
    const selected = this.#selected(rows);
    const lines = rows.map((row): Line => {
      if (row === selected) return { text: pad(` > ${row.text}`, size.columns), style: 'selected' };
      return { text: row.id ? `   ${row.text}` : ` ${row.text}` };
    });
    return this.#viewport.show(lines, size, selected ? rows.indexOf(selected) : 0);
  }

  press(key: Key): boolean {
    const choices = this.rows().filter(({ id }) => id);
    const selected = this.#selected(choices);
    if (!selected) return false;

    const next = moved(key, choices.indexOf(selected), choices.length - 1, this.#viewport.rows - 3);
    const action = selected.actions?.[key.name];
    if (next === undefined && !action) return false;

    this.#selectedId = (next === undefined ? selected : choices[next])?.id;
    action?.();
    return true;
  }
}
