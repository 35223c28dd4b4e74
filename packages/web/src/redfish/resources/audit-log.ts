// Who logged in and who changed what. It cannot be cleared.

import { ACCOUNTS_PATH, Accounts, type AuditEntry } from '@pilotlight/interfaces/users';
import { digest } from '../../http/etag.ts';
import type { Redfish } from '../context.ts';
import { message } from '../protocol/messages.ts';
import { collection, dateTime, type Json, link, type Resource } from '../protocol/resource.ts';
import { odataType } from '../protocol/schemas.ts';
import { MANAGER } from '../uris.ts';

const AUDIT_LOG = `${MANAGER}/LogServices/Audit`;
const ENTRIES = `${AUDIT_LOG}/Entries`;

function describe(entry: AuditEntry): Json {
  const { time, user, source, action, succeeded, count } = entry;
  const deed = count > 1 ? `${action}, ${count} times` : action;
  const text = message(succeeded ? 'Audit' : 'AuditFailure', user || '(nobody)', source, deed);
  // The log does not number its entries, and a position would shift as the oldest go.
  const id = digest(JSON.stringify([time, user, source, action]));

  return {
    '@odata.id': `${ENTRIES}/${id}`,
    '@odata.type': odataType('LogEntry'),
    Id: id,
    Name: 'Audit Log Entry',
    EntryType: 'Event',
    Created: dateTime(time),
    Severity: text.Severity,
    MessageId: text.MessageId,
    Message: text.Message,
    MessageArgs: text.MessageArgs,
  };
}

export function auditLog({ mapper }: Redfish): Resource[] {
  const entries = async (): Promise<Json[]> =>
    (await mapper.client(Accounts, ACCOUNTS_PATH).call('ReadAudit')).map(describe);
  const role = 'Administrator';

  return [
    collection(`${MANAGER}/LogServices`, 'LogService', 'Log Services', ({ call }) =>
      call.may(role) ? ['Audit'] : [],
    ),
    {
      path: AUDIT_LOG,
      type: 'LogService',
      role,
      read: () => ({
        Id: 'Audit',
        Name: 'Audit Log',
        ServiceEnabled: true,
        LogEntryType: 'Event',
        LogPurposes: ['Security'],
        OverWritePolicy: 'WrapsWhenFull',
        Entries: link(ENTRIES),
      }),
    },
    {
      path: ENTRIES,
      type: 'LogEntryCollection',
      role,
      async read() {
        const Members = await entries();
        return { Name: 'Audit Log Entries', 'Members@odata.count': Members.length, Members };
      },
    },
    {
      path: `${ENTRIES}/{id}`,
      type: 'LogEntry',
      role,
      read: async ({ id }) => (await entries()).find(({ Id }) => Id === id),
    },
  ];
}
