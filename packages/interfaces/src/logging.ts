import { defineInterface, t, writable } from '@pilotlight/bus';

const LOGGING = 'xyz.openbmc_project.Logging';

export const LOGGING_SERVICE = LOGGING;
export const LOGGING_PATH = '/xyz/openbmc_project/logging';
export const LOG_ENTRIES_PATH = `${LOGGING_PATH}/entry`;
export const LOGGING_MANAGER_PATH = `${LOGGING_PATH}/internal/manager`;
export const LOGGING_SETTINGS_PATH = `${LOGGING_PATH}/settings`;

export const logEntryPath = (id: number): string => `${LOG_ENTRIES_PATH}/${id}`;

/** In syslog's order: a member's index is its priority. */
export const Severity = t.enum(`${LOGGING}.Entry.Level`, [
  'Emergency',
  'Alert',
  'Critical',
  'Error',
  'Warning',
  'Notice',
  'Informational',
  'Debug',
]);

const additionalData = t.dict(t.string, t.string);

export const LoggingCreate = defineInterface(`${LOGGING}.Create`, {
  methods: {
    Create: {
      in: { Message: t.string, Severity, AdditionalData: additionalData },
      out: t.objectPath,
    },
  },
});

export const LogEntry = defineInterface(`${LOGGING}.Entry`, {
  properties: {
    Id: t.uint32,
    Timestamp: t.uint64, // milliseconds since the epoch
    UpdateTimestamp: t.uint64,
    Severity,
    Message: t.string,
    EventId: t.string,
    AdditionalData: additionalData,
    Resolution: writable(t.string),
    Resolved: writable(t.boolean),
    ServiceProviderNotify: t.enum(`${LOGGING}.Entry.Notify`, ['NotSupported', 'Notify', 'Inhibit']),
  },
});

export const LoggingManager = defineInterface(`${LOGGING}.Internal.Manager`, {
  methods: {
    Commit: { in: { transactionId: t.uint64, errMsg: t.string }, out: t.uint32 },
    CommitWithLvl: {
      in: { transactionId: t.uint64, errMsg: t.string, errLvl: t.uint32 },
      out: t.uint32,
    },
  },
});

export const LoggingSettings = defineInterface(`${LOGGING}.Settings`, {
  properties: { QuiesceOnHwError: writable(t.boolean) },
});

/** On LOGGING_PATH: how many entries of each kind are kept before the oldest goes. */
export const LogCapacity = defineInterface('org.pilotlight.Logging.Capacity', {
  properties: { MaxErrors: t.uint32, MaxInformational: t.uint32 },
});

/** While any object has this, the host is not powered on. */
export const ErrorBlocksTransition = defineInterface(`${LOGGING}.ErrorBlocksTransition`, {});
