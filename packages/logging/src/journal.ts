// phosphor-logging's clients write an error's metadata to the journal under a transaction id, and
// then commit that id. This reads it back.

import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { promisify } from 'node:util';
import { Severity } from '@pilotlight/interfaces/logging';
import { type Report, sizeOf } from './entry.ts';

const JOURNAL_FOLDERS = ['run/log/journal', 'var/log/journal'];

const MAX_RECORDS = 32;
const MAX_OUTPUT_BYTES = 4 * 1024 * 1024;
const QUERY_LIMIT_MS = 5000;

/** journald may not have written what the caller has just sent it. */
const WAITS_MS = [0, 50, 200, 500];

/** Fields that describe the journal record rather than the error. */
const BOOKKEEPING = /^(?:_(?!PID$)|CODE_|SYSLOG_|(?:MESSAGE|PRIORITY|TID|TRANSACTION_ID)$)/;

export type JournalRecord = Record<string, unknown>;

/** The records in journalctl's JSON output. A line that is no record is skipped. */
export function parseRecords(output: string): JournalRecord[] {
  return output.split('\n').flatMap((line) => {
    try {
      const record: unknown = JSON.parse(line);
      return line.startsWith('{') ? [record as JournalRecord] : [];
    } catch {
      return [];
    }
  });
}

/** The event that these records, newest first, describe. Fields beyond `maxBytes` are left out. */
export function reportFrom(
  message: string,
  records: readonly JournalRecord[],
  maxBytes: number,
): Report {
  const data = new Map<string, string>();
  let size = sizeOf({ message, data: {} });

  for (const [key, value] of records.flatMap((record) => Object.entries(record))) {
    // journalctl gives binary and repeated fields as arrays.
    if (typeof value !== 'string' || BOOKKEEPING.test(key) || data.has(key)) continue;

    const cost = sizeOf({ message: '', data: { [key]: value } });
    if (size + cost > maxBytes || (key + value).includes('\0')) continue;
    size += cost;
    data.set(key, value);
  }

  // The client logs an error at the level that the error's definition gives it.
  const priority = records[0]?.PRIORITY;
  const severity = Severity.members.find((_, level) => priority === String(level)) ?? 'Error';
  return { message, severity, data: Object.fromEntries(data) };
}

/** A transaction's records, newest first; none on a machine that has no journal. */
export async function readTransaction(
  root: string,
  id: bigint,
  signal: AbortSignal,
): Promise<JournalRecord[]> {
  if (!JOURNAL_FOLDERS.some((folder) => existsSync(join(root, folder)))) return [];

  const query = [`--root=${root}`, '--output=json', '--all', '--reverse', `--lines=${MAX_RECORDS}`];
  const limits = { signal, timeout: QUERY_LIMIT_MS, maxBuffer: MAX_OUTPUT_BYTES };

  for (const waitMs of WAITS_MS) {
    await delay(waitMs, undefined, { signal });
    const args = [...query, `TRANSACTION_ID=${id}`];
    const records = parseRecords((await promisify(execFile)('journalctl', args, limits)).stdout);
    if (records.length > 0) return records;
  }
  return [];
}
