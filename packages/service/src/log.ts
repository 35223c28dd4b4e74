import { fstatSync, writeSync } from 'node:fs';
import { type Logger, pino } from 'pino';
import { printable } from './printable.ts';

export type Log = Logger;

export const LOG_LEVELS = ['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent'] as const;
export type LogLevel = (typeof LOG_LEVELS)[number];
export type LogFormat = 'terminal' | 'plain' | 'journal' | 'json';

const STDERR = 2;

/** By pino's level number: its name, its syslog priority and its ANSI colour. */
const LEVELS: Record<number, { label: string; priority: number; colour: number }> = {
  10: { label: 'trace', priority: 7, colour: 90 },
  20: { label: 'debug', priority: 7, colour: 90 },
  30: { label: 'info', priority: 6, colour: 32 },
  40: { label: 'warn', priority: 4, colour: 33 },
  50: { label: 'error', priority: 3, colour: 31 },
  60: { label: 'fatal', priority: 2, colour: 31 },
};

/** A last line of defence: nothing should hand these to the log in the first place. */
const SECRET_KEYS = ['password', 'Password', 'token', 'authorization', 'cookie'];

interface LogRecord {
  level: number;
  time: number;
  service?: string;
  msg?: string;
  err?: { stack?: string; message?: string };
}

function formatLine(json: string, format: Exclude<LogFormat, 'json'>): string {
  const {
    level,
    time,
    service = 'pilotlight',
    msg = '',
    err,
    ...fields
  }: LogRecord = JSON.parse(json);
  const { label = String(level), priority = 6, colour = 0 } = LEVELS[level] ?? {};

  const details = Object.entries(fields).map(([key, value]) => ` ${key}=${JSON.stringify(value)}`);
  const trace = (err?.stack ?? err?.message)?.split('\n').map((line) => `  ${line}`) ?? [];
  const lines = [`${service}: ${msg}${details.join('')}`, ...trace].map(printable);

  // The journal adds the time itself, and takes each line's priority from this prefix.
  if (format === 'journal') return lines.map((line) => `<${priority}>${line}\n`).join('');

  const padded = label.padEnd(5);
  const shown = format === 'terminal' ? `\x1b[${colour}m${padded}\x1b[0m` : padded;
  return `${new Date(time).toTimeString().slice(0, 8)} ${shown} ${lines.join('\n')}\n`;
}

function detectFormat(): LogFormat {
  const { PILOTLIGHT_LOG_FORMAT, JOURNAL_STREAM, NO_COLOR } = process.env;
  if (PILOTLIGHT_LOG_FORMAT === 'json') return 'json';

  // Children inherit JOURNAL_STREAM, so it counts only if it names our own stderr.
  const stderr = fstatSync(STDERR);
  if (JOURNAL_STREAM === `${stderr.dev}:${stderr.ino}`) return 'journal';
  return stderr.isCharacterDevice() && !NO_COLOR ? 'terminal' : 'plain';
}

function writeToStderr(text: string): void {
  try {
    writeSync(STDERR, text);
  } catch {
    // A closed or full log must not stop a service.
  }
}

export function createLog(
  level: LogLevel = 'info',
  format: LogFormat = detectFormat(),
  write: (text: string) => void = writeToStderr,
): Log {
  return pino(
    { level, base: null, redact: SECRET_KEYS.flatMap((key) => [key, `*.${key}`]) },
    { write: (json) => write(format === 'json' ? json : formatLine(json, format)) },
  );
}
