// The parts of a form.

import { printable } from '@pilotlight/service';
import type { Key, Line } from './terminal.ts';
import { clip, shorten, width } from './text.ts';

const MAX_TEXT_LENGTH = 4096;

export interface Field {
  readonly label: string;
  /** What follows the label. */
  lines(columns: number): Line[];
  /** Whether the key was of use to it. A field that takes no keys cannot be selected. */
  press?(key: Key): boolean;
}

export const note = (label: string, text = ''): Field => ({ label, lines: () => [{ text }] });

export const button = (text: string, action: () => unknown): Field => ({
  label: '',
  lines: () => [{ text: `[ ${text} ]` }],
  press({ name }) {
    const isPressed = name === 'enter' || name === ' ';
    if (isPressed) action();
    return isPressed;
  },
});

export class ChoiceField<T> implements Field {
  constructor(
    readonly label: string,
    private readonly choices: () => (readonly [value: T, text: string])[],
    public value: T,
  ) {}

  lines(columns: number): Line[] {
    const text = this.choices().find(([value]) => value === this.value)?.[1] ?? String(this.value);
    return [{ text: `< ${shorten(text, columns - 4)} >` }];
  }

  press({ name }: Key): boolean {
    const step = name === 'left' ? -1 : name === 'right' || name === ' ' ? 1 : 0;
    const choices = this.choices();
    const at = choices.findIndex(([value]) => value === this.value);
    const next = step === 0 ? undefined : choices.at((at + step) % choices.length);
    if (next) [this.value] = next;
    return step !== 0;
  }
}

/** Long text runs over several lines, so that all of a kernel's arguments can be seen. */
export class TextField implements Field {
  #before: string[];
  #after: string[] = [];

  constructor(
    readonly label: string,
    value: string,
  ) {
    this.#before = [...value];
  }

  get value(): string {
    return [...this.#before, ...this.#after].join('').trim();
  }

  lines(columns: number): Line[] {
    const before = printable(this.#before.join(''));
    // The space is where the cursor stands at the end.
    let rest = `${before}${printable(this.#after.join(''))} `;
    let cursor = before.length;

    const lines: Line[] = [];
    while (rest !== '') {
      const part = clip(rest, columns);
      const hasCursor = cursor >= 0 && cursor < part.length;
      rest = rest.slice(part.length);
      const text = rest === '' ? part.slice(0, -1) : part;
      lines.push({
        text: text + '_'.repeat(columns - width(text)),
        cursor: hasCursor ? width(part.slice(0, cursor)) : undefined,
      });
      cursor -= part.length;
    }
    return lines;
  }

  press({ name, text }: Key): boolean {
    const [before, after] = [this.#before, this.#after];
    if (text) {
      if (before.length + after.length < MAX_TEXT_LENGTH) before.push(text);
    } else if (name === 'backspace') before.pop();
    else if (name === 'delete') after.shift();
    else if (name === 'left') after.unshift(...before.splice(-1));
    else if (name === 'right') before.push(...after.splice(0, 1));
    else if (name === 'home' || name === 'ctrl-a') after.unshift(...before.splice(0));
    else if (name === 'end' || name === 'ctrl-e') before.push(...after.splice(0));
    else if (name === 'ctrl-u') before.length = 0;
    else return false;
    return true;
  }
}
