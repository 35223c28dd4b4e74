import { isUrl, resolveLocation } from '../../location.ts';
import type { BlsEntry } from '../bls.ts';
import type { BootOption, SavedVariable } from '../scan.ts';
import { ScriptError, type Statement, type Word } from './syntax.ts';

const MAX_VARIABLES = 1000;
const MAX_COMMAND_LENGTH = 16_384;

export interface MenuItem {
  file: string;
  line: number;
  title: string;
  id: string;
  content:
    | { kind: 'menuentry' | 'submenu'; body: Statement[]; parameters: string[] }
    | { kind: 'bls'; entry: BlsEntry }
    | { kind: 'broken' };
}

/** The state of a running script: its variables, and what it has asked for so far. */
export class Scope {
  variables = new Map<string, string>();
  exported = new Set<string>();
  functions = new Map<string, Statement[]>();
  /** The devices that `search` found, other than the one being scanned. */
  otherDevices = new Set<string>();
  saves: SavedVariable[] = [];
  parameters: string[] = [];
  succeeded = true;

  readonly menu: MenuItem[] = [];
  loaded: Partial<Pick<BootOption, 'kernel' | 'args' | 'initrds' | 'deviceTree'>> = {};
  /** Why this is not an entry that can be booted from here. */
  objection: string | undefined;
  /** What `configfile` named. Its menu takes the place of this one. */
  nextConfig: string | undefined;

  /** An entry sees all variables. A submenu or another config file sees only exported ones. */
  fork(visible: 'all' | 'exported'): Scope {
    const fork = new Scope();
    fork.variables = new Map(
      [...this.variables].filter(([name]) => visible === 'all' || this.exported.has(name)),
    );
    fork.exported = new Set(this.exported);
    fork.functions = new Map(this.functions);
    fork.otherDevices = this.otherDevices;
    fork.saves = [...this.saves];
    return fork;
  }

  get(name: string): string {
    if (name === '?') return this.succeeded ? '0' : '1';
    if (name === '#') return String(this.parameters.length);
    if (name === '*' || name === '@') return this.parameters.join(' ');
    return (/^\d/.test(name) ? this.parameters[Number(name) - 1] : this.variables.get(name)) ?? '';
  }

  set(name: string, value: string): void {
    if (this.variables.set(name, value).size > MAX_VARIABLES) {
      throw new ScriptError(`there are more than ${MAX_VARIABLES} variables`);
    }
  }

  export(name: string, value = this.get(name)): void {
    this.set(name, value);
    this.exported.add(name);
  }

  /** A command's arguments. An unquoted variable is split at blanks, and vanishes if empty. */
  expand(words: readonly Word[]): string[] {
    const fields: string[] = [];
    let length = 0;

    for (const word of words) {
      let field: string | undefined;
      for (const part of word) {
        this.#pieces(part).forEach((piece, index) => {
          if (index > 0 && field !== undefined) fields.push(field);
          if (index > 0) field = undefined;
          if (piece !== '' || part.quoted) field = (field ?? '') + piece;
          length += piece.length + 1;
        });
        if (length > MAX_COMMAND_LENGTH) {
          throw new ScriptError(`a command is longer than ${MAX_COMMAND_LENGTH} characters`);
        }
      }
      if (field !== undefined) fields.push(field);
    }
    return fields;
  }

  #pieces(part: Word[number]): string[] {
    if ('text' in part) return [part.text];
    if (!part.quoted) return this.get(part.variable).split(/\s+/);
    return part.variable === '@' ? this.parameters : [this.get(part.variable)];
  }

  /** Fills in the variables of a BLS line. */
  substitute(text: string): string {
    const word = text
      .split(/\$(\w+|\{\w+\})/)
      .map((piece, index) =>
        index % 2
          ? { variable: piece.replace(/[{}]/g, ''), quoted: true }
          : { text: piece, quoted: true },
      );
    return this.expand([word]).join('');
  }

  /**
   * The location of `(device)/path`, or of `/path` on the root device. Names such as `hd0,gpt2`
   * are the firmware's and cannot be looked up, so they stand for the device being scanned.
   */
  locate(written: string): string {
    if (isUrl(written)) return written;
    const [, device = this.get('root'), path = written] = /^\(([^)]*)\)(.*)$/s.exec(written) ?? [];

    const [, protocol, host] = /^(https?|tftp),(.+)$/.exec(device) ?? [];
    if (protocol) return `${protocol}://${host}${resolveLocation(path)}`;
    return (this.otherDevices.has(device) ? `${device}:` : '') + resolveLocation(path);
  }
}
