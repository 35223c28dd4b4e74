// Entries of the event log as old records, and the host's messages as entries.

import type { ArgumentsOf, Infer, Values } from '@pilotlight/bus';
import type { OldRecord, OldRecordLog } from '@pilotlight/interfaces/legacy';
import { type LogEntry, type LoggingCreate, Severity } from '@pilotlight/interfaces/logging';
import { lookUp } from './words.ts';

type Level = Infer<typeof Severity>;
type Entry = Pick<Values<typeof LogEntry>, 'Message' | 'Severity' | 'Timestamp' | 'AdditionalData'>;
export type HostMessage = ArgumentsOf<typeof OldRecordLog, 'acceptHostMessage'>;

const OLD_SEVERITIES: Record<Level, string> = {
  Emergency: 'critical error',
  Alert: 'critical error',
  Critical: 'critical error',
  Error: 'unrecoverable error',
  Warning: 'predictive error',
  Notice: 'Info',
  Informational: 'Info',
  Debug: 'Info',
};

/** The words of POWER firmware, and today's. Any other is an Error, so that it is not overlooked. */
const LEVELS: Record<string, Level> = {
  ...Object.fromEntries(Severity.members.map((level) => [level, level])),
  'critical error': 'Critical',
  'unrecoverable error': 'Error',
  'predictive error': 'Warning',
  'recoverable error': 'Notice',
  'recovered symptom': 'Notice',
  info: 'Informational',
};

const HEX_BYTES = /^[\da-f]*$/i;

/** `2016:05:04 01:43:57`, in UTC. */
function timeOf(timestamp: bigint): string {
  const date = new Date(Number(timestamp));
  if (Number.isNaN(date.getTime())) return '';
  return date.toISOString().slice(0, -5).replaceAll('-', ':').replace('T', ' ');
}

/** An entry that did not come with bytes has its data instead, as lines of text. */
function debugDataOf(data: Record<string, string>): Buffer {
  const hex = data.DEBUG_DATA;
  if (hex !== undefined && hex.length % 2 === 0 && HEX_BYTES.test(hex)) {
    return Buffer.from(hex, 'hex');
  }
  const lines = Object.entries(data).map(([key, value]) => `${key}=${value}\n`);
  return Buffer.from(lines.join(''));
}

/** `blamed` has the old paths of the parts that the entry calls out. */
export function recordOf(entry: Partial<Entry>, blamed: string[]): Values<typeof OldRecord> {
  // A daemon of another vintage may lack any of these.
  const { Message = '', Severity: level = 'Error', Timestamp = 0n } = entry;
  const data = entry.AdditionalData ?? {};

  return {
    message: Message,
    severity: data.HOST_SEVERITY ?? OLD_SEVERITIES[level],
    reported_by: data.REPORTED_BY ?? 'BMC',
    time: timeOf(Timestamp),
    debug_data: debugDataOf(data),
    association: data.ASSOCIATION ?? blamed.join(' '),
  };
}

/** `part` is today's path of the part that the message names, if there is one. */
export function entryFor(
  { message, severity, association, debugData }: HostMessage,
  part: string | undefined,
): ArgumentsOf<typeof LoggingCreate, 'Create'> {
  const level = lookUp(LEVELS, severity) ?? 'Error';
  // A callout lights the part's fault LED, which mere news of it should not.
  const isFault = Severity.members.indexOf(level) <= Severity.members.indexOf('Warning');

  return {
    Message: message,
    Severity: level,
    AdditionalData: {
      REPORTED_BY: 'Host',
      HOST_SEVERITY: severity,
      ASSOCIATION: association,
      DEBUG_DATA: debugData.toString('hex'),
      ...(isFault && part !== undefined && { CALLOUT_INVENTORY_PATH: part }),
    },
  };
}
