import { implement } from '@pilotlight/bus';
import { DeleteAll } from '@pilotlight/interfaces/common';
import { InvalidArgument } from '@pilotlight/interfaces/errors';
import {
  LOGGING_MANAGER_PATH,
  LOGGING_PATH,
  LoggingCreate,
  LoggingManager,
  logEntryPath,
  Severity,
} from '@pilotlight/interfaces/logging';
import { messageOf, SerialQueue, type ServiceContext } from '@pilotlight/service';
import type { Report } from './entry.ts';
import type { EventLog } from './event-log.ts';

export function serveCreate({ bus }: ServiceContext, events: EventLog): void {
  bus.add(
    LOGGING_PATH,
    implement(LoggingCreate, {
      methods: {
        async Create({ Message: message, Severity: severity, AdditionalData: data }) {
          return logEntryPath((await events.create({ message, severity, data })).id);
        },
      },
    }),
    implement(DeleteAll, { methods: { DeleteAll: () => events.clear() } }),
  );
}

export function serveCommit(context: ServiceContext, events: EventLog, maxBytes: number): void {
  const { bus, log, paths, stopping } = context;
  // One journalctl at a time.
  const commits = new SerialQueue();

  const commit = (id: bigint, message: string, severity?: Report['severity']): Promise<number> =>
    commits.run(async () => {
      const { readTransaction, reportFrom } = await import('./journal.ts');
      const records = await readTransaction(paths.onMachine('/'), id, stopping).catch((error) => {
        log.warn(`${message} is logged without its metadata: ${messageOf(error)}`);
        return [];
      });

      const report = reportFrom(message, records, maxBytes);
      return (await events.create({ ...report, severity: severity ?? report.severity })).id;
    });

  bus.serve(LOGGING_MANAGER_PATH, LoggingManager, {
    methods: {
      Commit: ({ transactionId, errMsg }) => commit(transactionId, errMsg),
      CommitWithLvl({ transactionId, errMsg, errLvl }) {
        const severity = Severity.members[errLvl];
        if (!severity) throw InvalidArgument(`${errLvl} is not a level from 0 to 7`);
        return commit(transactionId, errMsg, severity);
      },
    },
  });
  context.onStop(() => commits.drained());
}
