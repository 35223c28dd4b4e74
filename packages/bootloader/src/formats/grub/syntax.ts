// The tree that a GRUB script is parsed into.

export type WordPart = { text: string; quoted: boolean } | { variable: string; quoted: boolean };

export type Word = WordPart[];

export interface Command {
  kind: 'command';
  words: Word[];
  /** The braces of `menuentry` and `submenu`. */
  block?: Statement[];
}

export type Statement = { file: string; line: number } & (
  | Command
  | { kind: 'if'; branches: { condition: Statement[]; body: Statement[] }[] }
  | { kind: 'for'; variable: string; words: Word[]; body: Statement[] }
  | { kind: 'while' | 'until'; condition: Statement[]; body: Statement[] }
  | { kind: 'function'; name: string; body: Statement[] }
  // It keeps its place, so that a default given as a number still means the same entry.
  | { kind: 'broken entry' }
);

/** A fault in a script, in its syntax or while it runs. */
export class ScriptError extends Error {
  constructor(
    message: string,
    readonly place?: { file: string; line: number },
  ) {
    super(message);
  }
}
