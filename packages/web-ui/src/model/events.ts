import type { LogEntry } from '../redfish/types.ts';
import { spaced } from './format.ts';

const DOTTED_NAME = /^(?:\w+\.){2,}\w+$/;

/** By the end of an event's name, where its last word alone would say too little. */
const TITLES = Object.entries({
  'Chassis.Error.Blackout': 'The mains power was lost',
  'Chassis.Error.PowerOffFailure': 'The power did not go off',
  'Chassis.Error.PowerOnFailure': 'The power did not come on',
  'Device.Error.ReadFailure': 'A sensor cannot be read',
  'File.Error.Read': 'A file cannot be read',
  'Host.Error.Crash': 'The host crashed',
  'Host.Error.SoftOffTimeout': 'The host did not shut down in time',
  'Inventory.Error.NotPresent': 'A part is missing',
  'SEL.Error.Created': 'An IPMI event was added',
  'State.Error.HostQuiesce': 'The host was stopped after a fault',
  'Watchdog.Error.Timeout': 'The watchdog expired',
});

/** An entry in plain words. */
export function titleOf({ Message, MessageId }: LogEntry): string {
  if (MessageId.includes('.Threshold')) {
    return Message.replace(
      /its (Warning|Critical)(High|Low)/,
      (_, level, side) => `its ${side === 'High' ? 'upper' : 'lower'} ${level.toLowerCase()}`,
    );
  }
  if (!DOTTED_NAME.test(Message)) return Message;

  const known = TITLES.find(([end]) => Message.endsWith(`.${end}`));
  return known?.[1] ?? spaced(Message.slice(Message.lastIndexOf('.') + 1));
}

export const needsAttention = ({ Resolved, Severity }: LogEntry): boolean =>
  !Resolved && Severity !== 'OK';

export const newestFirst = (entries: LogEntry[]): LogEntry[] =>
  entries.toSorted((a, b) => Number(b.Id) - Number(a.Id));

/** A spreadsheet would run a cell that begins like a formula, even a quoted one. */
function cell(text: string): string {
  const inert = /^(\s*[=+\-@＝＋－＠]|[\t\r\n])/.test(text) ? `'${text}` : text;
  return `"${inert.replaceAll('"', '""')}"`;
}

/** RFC 4180, with the byte order mark by which spreadsheets know UTF-8. */
export function toCsv(entries: LogEntry[]): string {
  const rows = entries.map(({ Id, Created, Severity, Resolved, Message, Oem }) => {
    const { Callouts, AdditionalData } = Oem.Pilotlight;
    const lists = [Callouts.join('\n'), AdditionalData.join('\n')];
    return [Id, Created ?? '', Severity, String(Resolved), Message, ...lists];
  });
  const header = ['Id', 'Created', 'Severity', 'Resolved', 'Message', 'Callouts', 'Data'];
  return `\ufeff${[header, ...rows].map((row) => `${row.map(cell).join(',')}\r\n`).join('')}`;
}
