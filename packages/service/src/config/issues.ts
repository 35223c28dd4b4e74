import { UserError } from '../errors.ts';

/** Something wrong or doubtful in a file. As text: `file:line: key: reason`. */
export class ConfigIssue {
  constructor(
    readonly file: string,
    readonly line: number | undefined,
    readonly key: string | undefined,
    readonly reason: string,
  ) {}

  toString(): string {
    const place = this.line === undefined ? this.file : `${this.file}:${this.line}`;
    return [place, this.key, this.reason].filter(Boolean).join(': ');
  }
}

export class ConfigError extends UserError {
  override readonly name: string = 'ConfigError';
  readonly issues: readonly ConfigIssue[];

  constructor(...issues: ConfigIssue[]) {
    super(issues.join('\n'));
    this.issues = issues;
  }
}

/** A config as understood, with what its reader had to say about it. */
export interface Checked<T> {
  value: T;
  warnings: ConfigIssue[];
}
