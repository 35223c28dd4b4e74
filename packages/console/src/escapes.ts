export type Keystrokes = Buffer | 'quit' | 'break' | 'help';

const TILDE = 0x7e;
const LINE_ENDS = [0x0a, 0x0d];
const COMMANDS: Record<string, Keystrokes> = { '.': 'quit', B: 'break', '?': 'help' };

export const ESCAPE_HELP = 'After Enter: ~. quits, ~B sends a break, ~~ sends a ~';

/** Picks the commands out of what is typed: a tilde at the start of a line, as in ssh. */
export class Escapes {
  #state: 'lineStart' | 'inLine' | 'escaped' = 'lineStart';

  *split(typed: Buffer): Generator<Keystrokes> {
    const text: number[] = [];

    for (const byte of typed) {
      const wasEscaped = this.#state === 'escaped';
      const command = wasEscaped ? COMMANDS[String.fromCharCode(byte)] : undefined;

      if (command) {
        if (text.length > 0) yield Buffer.from(text.splice(0));
        yield command;
        this.#state = 'lineStart';
      } else if (this.#state === 'lineStart' && byte === TILDE) {
        this.#state = 'escaped';
      } else {
        if (wasEscaped && byte !== TILDE) text.push(TILDE);
        text.push(byte);
        this.#state = LINE_ENDS.includes(byte) ? 'lineStart' : 'inLine';
      }
    }
    if (text.length > 0) yield Buffer.from(text);
  }
}
