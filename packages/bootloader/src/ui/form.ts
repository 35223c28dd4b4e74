import { button, type Field, note } from './fields.ts';
import type { Phrase } from './phrases.ts';
import {
  type About,
  type Desk,
  type KeyHelp,
  moved,
  type Screen,
  type Size,
  Viewport,
} from './screen.ts';
import type { Key, Line } from './terminal.ts';
import { pad } from './text.ts';

const LABEL_COLUMNS = 26;

const KEYS: readonly KeyHelp[] = [
  ['Tab', 'next'],
  ['Left/Right', 'change'],
  ['Esc', 'cancel'],
  ['F1', 'help'],
  ['Ctrl-U', 'erase up to the cursor'],
];

export interface FormSpec {
  title: Phrase;
  help: Phrase;
  /** Asked at every drawing, so one field may depend on another. */
  fields(): Field[];
  /** Throws to keep the form open. */
  submit(): unknown;
  /** Starts the message if it does. */
  failure: string;
}

/** A screen of fields, with OK and Cancel. */
export class Form implements Screen {
  readonly about: About;
  readonly #viewport = new Viewport();
  readonly #buttons: Field[];
  #focus: Field | undefined;

  constructor(
    desk: Desk,
    private readonly spec: FormSpec,
  ) {
    this.about = { title: spec.title, help: spec.help, keys: KEYS };
    const submit = (): unknown =>
      desk.loader.status.attempt(spec.failure, async () => {
        await spec.submit();
        desk.close(this);
      });
    this.#buttons = [
      note(''),
      button(desk.t('OK'), submit),
      button(desk.t('Cancel'), () => desk.close(this)),
    ];
  }

  #fields(): { all: Field[]; selectable: Field[]; focus: Field | undefined } {
    const all = [...this.spec.fields(), ...this.#buttons];
    const selectable = all.filter(({ press }) => press);
    return {
      all,
      selectable,
      focus: selectable.find((one) => one === this.#focus) ?? selectable[0],
    };
  }

  lines(size: Size): Line[] {
    const { all, focus } = this.#fields();
    const lines: Line[] = [];
    let focusRow = 0;

    for (const field of all) {
      const hasFocus = field === focus;
      for (const [index, { text, cursor }] of field.lines(size.columns - LABEL_COLUMNS).entries()) {
        const label = index > 0 ? '' : `${hasFocus ? ' > ' : '   '}${field.label}`;
        if (hasFocus && (index === 0 || cursor !== undefined)) focusRow = lines.length;
        lines.push({
          text: `${pad(label, LABEL_COLUMNS - 1)} ${text}`,
          style: hasFocus ? 'bold' : 'plain',
          cursor: hasFocus && cursor !== undefined ? LABEL_COLUMNS + cursor : undefined,
        });
      }
    }
    return this.#viewport.show(lines, size, focusRow);
  }

  press(key: Key): boolean {
    const { selectable, focus } = this.#fields();
    if (!focus) return false;
    if (focus.press?.(key)) return true;

    const move = key.name === 'enter' ? { name: 'down' } : key;
    const next = moved(move, selectable.indexOf(focus), selectable.length - 1, this.#viewport.rows);
    if (next !== undefined) this.#focus = selectable[next];
    return next !== undefined;
  }
}
