// The format of systemd's EnvironmentFile=, in which OpenBMC keeps hwmon and watchdog settings.

import { ConfigError, ConfigIssue } from './issues.ts';
import { readTextFile } from './text-file.ts';

export interface EnvEntry {
  key: string;
  value: string;
  line: number;
}

const ASSIGNMENT = /^(?:export\s+)?([^\s=]+)\s*=\s*(.*)$/s;
const QUOTED = /^(?:"((?:[^"\\]|\\.)*)"|'([^']*)')\s*(?:#.*)?$/s;

/** Joins the lines that end in a backslash, and drops comments and blank lines. */
function logicalLines(text: string): { text: string; line: number }[] {
  const lines: { text: string; line: number }[] = [];
  let continued = false;

  text.split('\n').forEach((raw, index) => {
    const last = lines.at(-1);
    if (continued && last) last.text = last.text.slice(0, -1) + raw;
    else if (/^\s*([#;]|$)/.test(raw)) return;
    else lines.push({ text: raw, line: index + 1 });
    continued = raw.endsWith('\\');
  });
  return lines;
}

/** The assignments in file order; of two for one key, the later counts. Throws ConfigError. */
export function parseEnvFile(text: string, file: string): EnvEntry[] {
  return logicalLines(text).map(({ text: assignment, line }) => {
    const [, key, written] = ASSIGNMENT.exec(assignment.trim()) ?? [];
    if (key === undefined || written === undefined) {
      throw new ConfigError(new ConfigIssue(file, line, undefined, 'expected KEY=value'));
    }
    if (!/^["']/.test(written)) return { key, line, value: written.replace(/\\(.)/gs, '$1') };

    const [quoted, double, single = ''] = QUOTED.exec(written) ?? [];
    if (!quoted) throw new ConfigError(new ConfigIssue(file, line, key, 'the quotes do not match'));
    return { key, line, value: double?.replace(/\\(["\\$`])/g, '$1') ?? single };
  });
}

export async function readEnvFile(file: string): Promise<EnvEntry[]> {
  return parseEnvFile(await readTextFile(file), file);
}
