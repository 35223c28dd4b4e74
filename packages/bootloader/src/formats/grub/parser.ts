// A recursive-descent parser for GRUB's script language.

import { Lexer, type Token } from './lexer.ts';
import { type Command, ScriptError, type Statement, type Word } from './syntax.ts';

const MAX_NESTING = 32;
/** After an error some text is read again, so this bounds the work too. */
const MAX_ERRORS = 50;

const CLOSERS = ['then', 'elif', 'else', 'fi', 'do', 'done', '}'];
const ENTRY_COMMANDS = ['menuentry', 'submenu'];
const NEXT_ENTRY = /^[ \t]*(?:menuentry|submenu)[ \t]/gm;
const END_OF_ENTRY = /^[ \t]*(?:(?=(?:menuentry|submenu)[ \t])|\}[ \t]*$)/gm;

type Report = (file: string, line: number | undefined, reason: string) => void;

/** The token's text if it can be a keyword, which quoting prevents. */
function keywordOf(token: Token): string {
  if (token.kind !== 'word') return token.kind === '{' || token.kind === '}' ? token.kind : '';
  const [part, more] = token.word;
  return part && !more && 'text' in part && !part.quoted ? part.text : '';
}

class Parser {
  #at = 0;
  #peeked: { from: number; token: Token } | undefined;
  #errors = 0;
  /** The offsets of the entries that are known not to parse. */
  readonly #broken = new Set<number>();

  constructor(
    private readonly lexer: Lexer,
    private readonly report: Report,
  ) {}

  script(): Statement[] {
    const statements: Statement[] = [];
    while (this.#errors < MAX_ERRORS) {
      let start = this.#at;
      try {
        const token = this.#skipSeparators();
        if (token.kind === 'end') return statements;
        start = token.start;
        statements.push(this.#statement(0));
      } catch (error) {
        const { line } = this.#note(error, '');
        const nextLine = this.lexer.endOfLine(line);
        // What is never closed takes in the rest of the file, where there may be good entries.
        const ranToEnd = this.#peeked?.token.kind === 'end' && this.#peeked.from === this.#at;
        this.#at = ranToEnd ? this.#search(NEXT_ENTRY, start).start : nextLine;
        this.#peeked = undefined;
      }
    }
    this.report(this.lexer.file, undefined, `gave up after ${MAX_ERRORS} errors`);
    return statements;
  }

  #note(error: unknown, consequence: string): { line: number } {
    if (!(error instanceof ScriptError && error.place)) throw error;
    this.#errors++;
    this.report(error.place.file, error.place.line, error.message + consequence);
    return error.place;
  }

  /** The first match on a later line than `offset`, or else the end of the text. */
  #search(pattern: RegExp, offset: number): { start: number; end: number } {
    const { text } = this.lexer;
    pattern.lastIndex = this.lexer.endOfLine(this.lexer.placeOf(offset).line);
    const match = pattern.exec(text);
    return { start: match?.index ?? text.length, end: match ? pattern.lastIndex : text.length };
  }

  #peek(): Token {
    if (this.#peeked?.from !== this.#at) {
      this.#peeked = { from: this.#at, token: this.lexer.tokenAt(this.#at) };
    }
    return this.#peeked.token;
  }

  #next(): Token {
    const token = this.#peek();
    this.#at = token.end;
    return token;
  }

  #skipSeparators(): Token {
    while (this.#peek().kind === 'separator') this.#next();
    return this.#peek();
  }

  #accept(keyword: string): boolean {
    const isThere = keywordOf(this.#skipSeparators()) === keyword;
    if (isThere) this.#next();
    return isThere;
  }

  #expect(keyword: string, opener: Token): void {
    if (this.#accept(keyword)) return;
    const token = this.#peek();
    const offset = token.kind === 'end' ? opener.start : token.start;
    throw this.lexer.error(offset, `"${keywordOf(opener)}" lacks its "${keyword}"`);
  }

  /** Statements up to a keyword that closes something. */
  #list(depth: number): Statement[] {
    const statements: Statement[] = [];
    for (;;) {
      const token = this.#skipSeparators();
      if (token.kind === 'end' || CLOSERS.includes(keywordOf(token))) return statements;
      statements.push(this.#statement(depth + 1));
    }
  }

  #between(open: string, close: string, opener: Token, depth: number): Statement[] {
    this.#expect(open, opener);
    const body = this.#list(depth);
    this.#expect(close, opener);
    return body;
  }

  #statement(depth: number): Statement {
    const first = this.#peek();
    const keyword = keywordOf(first);
    const place = this.lexer.placeOf(first.start);
    if (depth > MAX_NESTING) throw new ScriptError('this is nested too deeply', place);
    if (first.kind !== 'word' || CLOSERS.includes(keyword)) {
      throw new ScriptError(`unexpected "${keyword}"`, place);
    }
    if (ENTRY_COMMANDS.includes(keyword)) return this.#entry(first, depth);

    switch (keyword) {
      case 'if':
        return { ...place, kind: 'if', branches: this.#branches(this.#next(), depth) };
      case 'while':
      case 'until': {
        this.#next();
        const condition = this.#list(depth);
        const body = this.#between('do', 'done', first, depth);
        return { ...place, kind: keyword, condition, body };
      }
      case 'for': {
        const variable = this.#name();
        this.#expect('in', first);
        const words = this.#words();
        const body = this.#between('do', 'done', first, depth);
        return { ...place, kind: 'for', variable, words, body };
      }
      case 'function': {
        const name = this.#name();
        return { ...place, kind: 'function', name, body: this.#between('{', '}', first, depth) };
      }
      default:
        return { ...place, ...this.#command(depth) };
    }
  }

  /** The name after `for` or `function`. */
  #name(): string {
    const opener = this.#next();
    const token = this.#next();
    if (token.kind === 'word' && keywordOf(token)) return keywordOf(token);
    throw this.lexer.error(opener.start, `"${keywordOf(opener)}" needs a name`);
  }

  #branches(opener: Token, depth: number): { condition: Statement[]; body: Statement[] }[] {
    const branches = [];
    do {
      const condition = this.#list(depth);
      this.#expect('then', opener);
      branches.push({ condition, body: this.#list(depth) });
    } while (this.#accept('elif'));

    if (this.#accept('else')) branches.push({ condition: [], body: this.#list(depth) });
    this.#expect('fi', opener);
    return branches;
  }

  #words(): Word[] {
    const words: Word[] = [];
    for (let token = this.#peek(); token.kind === 'word'; token = this.#peek()) {
      words.push(token.word);
      this.#next();
    }
    return words;
  }

  #command(depth: number): Command {
    const first = this.#peek();
    const words = this.#words();
    const hasBlock = this.#peek().kind === '{' || ENTRY_COMMANDS.includes(keywordOf(first));
    const block = hasBlock ? this.#between('{', '}', first, depth) : undefined;
    return { kind: 'command', words, block };
  }

  /** A fault inside an entry costs only that entry. */
  #entry(first: Token, depth: number): Statement {
    const place = this.lexer.placeOf(first.start);
    try {
      if (!this.#broken.has(first.start)) return { ...place, ...this.#command(depth) };
    } catch (error) {
      if (this.#errors >= MAX_ERRORS) throw error;
      this.#note(error, `; skipped the entry on line ${place.line}`);
      this.#broken.add(first.start);
    }
    this.#at = this.#search(END_OF_ENTRY, first.start).end;
    return { ...place, kind: 'broken entry' };
  }
}

/** The statements that parse. The others are reported with their lines. */
export function parseScript(file: string, text: string, report: Report): Statement[] {
  return new Parser(new Lexer(file, text), report).script();
}
