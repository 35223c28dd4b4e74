import { MAX_INCLUDE_DEPTH, type Scan } from '../scan.ts';
import { assign, BUILTINS } from './commands.ts';
import { parseScript } from './parser.ts';
import type { Scope } from './scope.ts';
import { type Command, ScriptError, type Statement } from './syntax.ts';

/** For a config file, and again for each of its entries. */
const MAX_STEPS = 20_000;
const MAX_TOTAL_STEPS = 300_000;
/** A long command counts as several steps. */
const CHARACTERS_PER_STEP = 200;
const MAX_CALL_DEPTH = 2 * MAX_INCLUDE_DEPTH;

/** Leaves the statements that follow: a function or file, or this many loops. */
interface Jump {
  kind: 'return' | 'break' | 'continue';
  loops: number;
}

type Outcome = Promise<Jump | undefined>;

/** Runs scripts. It reads files, and changes nothing but the scope that it is given. */
export class Interpreter {
  #stepsLeft = 0;
  #totalStepsLeft = MAX_TOTAL_STEPS;
  #depth = 0;

  constructor(private readonly scan: Scan) {}

  parse(file: string, text: string): Statement[] {
    return parseScript(file, text, (...problem) => this.scan.report(...problem));
  }

  /** Runs a config file or an entry. Throws ScriptError if it goes beyond a limit. */
  async run(statements: readonly Statement[], scope: Scope): Promise<void> {
    this.#stepsLeft = MAX_STEPS;
    await this.#list(statements, scope);
  }

  #spend(steps: number): void {
    this.#stepsLeft -= steps;
    this.#totalStepsLeft -= steps;
    if (this.#stepsLeft < 0 || this.#totalStepsLeft < 0) {
      const limit = this.#stepsLeft < 0 ? `${MAX_STEPS} steps` : `${MAX_TOTAL_STEPS} steps in all`;
      throw new ScriptError(`the script runs for too long: over ${limit}`);
    }
  }

  async #list(statements: readonly Statement[], scope: Scope): Outcome {
    scope.succeeded ||= statements.length === 0;
    for (const statement of statements) {
      try {
        this.#spend(1);
        const jump = await this.#statement(statement, scope);
        if (jump) return jump;
      } catch (error) {
        const lacksPlace = error instanceof ScriptError && !error.place;
        throw lacksPlace ? new ScriptError(error.message, statement) : error;
      }
    }
    return undefined;
  }

  async #statement(statement: Statement, scope: Scope): Outcome {
    switch (statement.kind) {
      case 'command':
        return this.#command(statement, scope);
      case 'function':
        scope.functions.set(statement.name, statement.body);
        return undefined;
      case 'broken entry':
        scope.menu.push({ ...statement, title: '', id: '', content: { kind: 'broken' } });
        return undefined;
      case 'if':
        for (const { condition, body } of statement.branches) {
          const jump = await this.#list(condition, scope);
          if (jump || scope.succeeded) return jump ?? this.#list(body, scope);
        }
        return this.#list([], scope);
      case 'for': {
        const values = scope.expand(statement.words).values();
        return this.#loop(statement.body, scope, () => {
          const { done, value } = values.next();
          if (!done) scope.set(statement.variable, value);
          return !done;
        });
      }
      default:
        return this.#loop(statement.body, scope, async () => {
          await this.#list(statement.condition, scope);
          return scope.succeeded === (statement.kind === 'while');
        });
    }
  }

  async #loop(body: Statement[], scope: Scope, goesOn: () => boolean | Promise<boolean>): Outcome {
    while (await goesOn()) {
      this.#spend(1);
      const jump = await this.#list(body, scope);
      if (jump?.kind === 'return') return jump;
      if (jump && jump.loops > 1) return { ...jump, loops: jump.loops - 1 };
      if (jump?.kind === 'break') break;
    }
    return undefined;
  }

  async #command(command: Statement & Command, scope: Scope): Outcome {
    const words = scope.expand(command.words);
    this.#spend(words.join(' ').length / CHARACTERS_PER_STEP);
    const isNegated = words[0] === '!';
    const [name, ...args] = words.slice(isNegated ? 1 : 0);

    switch (name) {
      case undefined:
        return undefined;
      case 'break':
      case 'continue':
        return { kind: name, loops: Number(args[0] ?? 1) };
      case 'return':
        if (args[0] !== undefined) scope.succeeded = Number(args[0]) === 0;
        return { kind: name, loops: 0 };
      case 'configfile':
        return this.#configFile(scope.locate(args[0] ?? ''), scope);
      default:
        scope.succeeded = (await this.#call(name, args, command, scope)) !== isNegated;
        return undefined;
    }
  }

  async #configFile(location: string, scope: Scope): Outcome {
    scope.succeeded = (await this.scan.files.stat(location)) !== undefined;
    if (!scope.succeeded) return undefined;
    scope.nextConfig = location;
    return { kind: 'return', loops: 0 };
  }

  async #call(
    name: string,
    args: string[],
    { file, line, block }: Statement & Command,
    scope: Scope,
  ): Promise<boolean> {
    if (name === 'source' || name === '.') {
      const location = scope.locate(args[0] ?? '');
      const text = await this.scan.text(location);
      if (text === undefined) this.scan.report(file, line, `cannot read ${location}`);
      return (
        text !== undefined && this.#nested(this.parse(location, text), scope.parameters, scope)
      );
    }

    const builtin = BUILTINS.get(name);
    if (builtin)
      return builtin({ name, args, block, place: { file, line }, scope, scan: this.scan });

    const body = scope.functions.get(name);
    return body ? this.#nested(body, args, scope) : assign(scope, name);
  }

  async #nested(body: Statement[], parameters: string[], scope: Scope): Promise<boolean> {
    if (this.#depth >= MAX_CALL_DEPTH) {
      throw new ScriptError(
        `functions or files call each other too deeply: over ${MAX_CALL_DEPTH}`,
      );
    }
    const outer = scope.parameters;
    scope.parameters = parameters;
    this.#depth++;
    try {
      await this.#list(body, scope);
      return scope.succeeded;
    } finally {
      this.#depth--;
      scope.parameters = outer;
    }
  }
}
