// The part of systemd's D-Bus API that services use.

import { defineError, defineInterface, t } from '@pilotlight/bus';

export const SYSTEMD_SERVICE = 'org.freedesktop.systemd1';
export const SYSTEMD_PATH = '/org/freedesktop/systemd1';

/** Active once every service has started. */
export const BOOTED_TARGET = 'multi-user.target';
export const REBOOT_TARGET = 'reboot.target';

export const NoSuchUnit = defineError('org.freedesktop.systemd1.NoSuchUnit');

export const NoSuchJob = defineError('org.freedesktop.systemd1.NoSuchJob');

const jobs = t.array(
  t.struct({
    id: t.uint32,
    unit: t.string,
    type: t.string,
    state: t.string,
    job: t.objectPath,
    unitPath: t.objectPath,
  }),
);

/** The queue of jobs. Only real targets ask about it, so the stand-in of `up` has none. */
export const SystemdJobs = defineInterface('org.freedesktop.systemd1.Manager', {
  methods: {
    ListJobs: { out: jobs },
    /** Those that must finish before this one can run. */
    GetJobBefore: { in: { id: t.uint32 }, out: jobs },
  },
});

export const SystemdManager = defineInterface('org.freedesktop.systemd1.Manager', {
  methods: {
    StartUnit: { in: { name: t.string, mode: t.string }, out: t.objectPath },
    LoadUnit: { in: { name: t.string }, out: t.objectPath },
    Subscribe: {},
  },
  signals: {
    JobRemoved: { id: t.uint32, job: t.objectPath, unit: t.string, result: t.string },
  },
});

export const SystemdUnit = defineInterface('org.freedesktop.systemd1.Unit', {
  properties: { ActiveState: t.string },
});
