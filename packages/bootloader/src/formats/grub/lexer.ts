import { ScriptError, type Word } from './syntax.ts';

export type Token = { start: number; end: number } & (
  | { kind: 'word'; word: Word }
  | { kind: '{' | '}' | 'separator' | 'end' }
);

const BLANKS = /(?:[ \t]|\\\n)*(?:#.*)?/y;
const PLAIN = /[^ \t\n{}|&$;<>'"\\]+/y;
const IN_DOUBLE_QUOTES = /[^"$\\]+/y;
const VARIABLE = /\$(?:([a-z_]\w*|\d+|[?#*@])|\{([a-z_]\w*|\d+|[?#*@])\})/iy;

/** Splits a script into tokens, with the quoting rules of GRUB's manual, section 6.3. */
export class Lexer {
  readonly #lineStarts = [0];
  #at = 0;

  constructor(
    readonly file: string,
    readonly text: string,
  ) {
    for (const { index } of text.matchAll(/\n/g)) this.#lineStarts.push(index + 1);
  }

  placeOf(offset: number): { file: string; line: number } {
    let [low, high] = [0, this.#lineStarts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if ((this.#lineStarts[middle] ?? 0) <= offset) low = middle;
      else high = middle;
    }
    return { file: this.file, line: low + 1 };
  }

  /** The offset at which the line after `line` starts. */
  endOfLine(line: number): number {
    return this.#lineStarts[line] ?? this.text.length;
  }

  error(offset: number, message: string): ScriptError {
    return new ScriptError(message, this.placeOf(offset));
  }

  tokenAt(offset: number): Token {
    this.#at = offset;
    this.#take(BLANKS);

    const start = this.#at;
    const next = this.text[start];
    if (next === undefined) return { kind: 'end', start, end: start };
    if (next === '\n' || next === ';') return { kind: 'separator', start, end: start + 1 };
    if (next === '{' || next === '}') return { kind: next, start, end: start + 1 };
    if ('|&<>'.includes(next)) throw this.error(start, `"${next}" must be quoted`);

    const word = this.#word();
    return { kind: 'word', word, start, end: this.#at };
  }

  #take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#at;
    const match = pattern.exec(this.text);
    if (match) this.#at = pattern.lastIndex;
    return match;
  }

  #word(): Word {
    const word: Word = [];
    for (;;) {
      const next = this.text[this.#at];
      const plain = this.#take(PLAIN);

      if (plain) word.push({ text: plain[0], quoted: false });
      else if (next === "'") this.#singleQuoted(word);
      else if (next === '"') this.#doubleQuoted(word);
      // $"text" asks for a translation, and there is none.
      else if (this.text.startsWith('$"', this.#at)) this.#at++;
      else if (next === '$') this.#variable(word, false);
      else if (next === '\\') this.#escape(word, () => true);
      else return word;
    }
  }

  #singleQuoted(word: Word): void {
    const close = this.text.indexOf("'", this.#at + 1);
    if (close < 0) throw this.error(this.#at, 'a quote is not closed');
    word.push({ text: this.text.slice(this.#at + 1, close), quoted: true });
    this.#at = close + 1;
  }

  #doubleQuoted(word: Word): void {
    const open = this.#at++;
    if (this.text[this.#at] === '"') word.push({ text: '', quoted: true });

    while (this.text[this.#at] !== '"') {
      const next = this.text[this.#at];
      if (next === undefined) throw this.error(open, 'a quote is not closed');

      if (next === '$') this.#variable(word, true);
      else if (next === '\\') this.#escape(word, (escaped) => '$"\\'.includes(escaped));
      else word.push({ text: this.#take(IN_DOUBLE_QUOTES)?.[0] ?? '', quoted: true });
    }
    this.#at++;
  }

  #variable(word: Word, quoted: boolean): void {
    const [, bare, braced] = this.#take(VARIABLE) ?? [];
    const variable = bare ?? braced;
    if (variable !== undefined) return void word.push({ variable, quoted });

    if (!quoted) throw this.error(this.#at, '"$" is not followed by the name of a variable');
    word.push({ text: '$', quoted });
    this.#at++;
  }

  #escape(word: Word, isSpecial: (escaped: string) => boolean): void {
    const escaped = this.text[this.#at + 1] ?? '';
    this.#at += 1 + escaped.length;
    if (escaped === '\n') return;
    word.push({ text: isSpecial(escaped) ? escaped : `\\${escaped}`, quoted: true });
  }
}
