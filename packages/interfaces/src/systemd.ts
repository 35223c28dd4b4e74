// The part of systemd's D-Bus API that services use.

import { defineError, defineInterface, t } from '@pilotlight/bus';

export const SYSTEMD_SERVICE = 'org.freedesktop.systemd1';
export const SYSTEMD_PATH = '/org/freedesktop/systemd1';

/** Active once every service has started. */
export const BOOTED_TARGET = 'multi-user.target';
export const REBOOT_TARGET = 'reboot.target';

export const NoSuchUnit = defineError('org.freedesktop.systemd1.NoSuchUnit');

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
