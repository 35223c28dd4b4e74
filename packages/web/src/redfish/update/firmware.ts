import { Delete } from '@pilotlight/interfaces/common';
import { RedundancyPriority, versionPath } from '@pilotlight/interfaces/software';
import * as z from 'zod/mini';
import type { Redfish } from '../context.ts';
import { integer } from '../protocol/body.ts';
import { listed } from '../protocol/listed.ts';
import { message, RedfishError, reason } from '../protocol/messages.ts';
import { type Json, link, operation, type Resource } from '../protocol/resource.ts';
import { oem } from '../protocol/schemas.ts';
import { FIRMWARE, MANAGER, SYSTEM } from '../uris.ts';
import type { Status } from '../views/health.ts';
import type { Version } from '../views/versions.ts';

const LOWEST_PRIORITY = 255;

function statusOf({ isRunning, activation }: Version): Status {
  if (isRunning) return { State: 'Enabled', Health: 'OK' };
  if (activation === 'Active') return { State: 'StandbySpare', Health: 'OK' };
  if (activation === 'Activating') return { State: 'Updating', Health: 'OK' };
  const isBad = activation === 'Invalid' || activation === 'Failed';
  return { State: 'Disabled', Health: isBad ? 'Warning' : 'OK' };
}

const describe = (image: Version): Json => ({
  Id: image.id,
  Name: `${image.isForHost ? 'BIOS' : 'BMC'} Firmware`,
  Description: `${image.purpose} image`,
  Version: image.version,
  Updateable: true,
  Status: statusOf(image),
  RelatedItem: [link(image.isForHost ? SYSTEM : MANAGER)],
  Oem: oem('SoftwareInventory', {
    Purpose: image.purpose,
    Running: image.isRunning,
    Activation: image.activation ?? null,
    Priority: image.priority,
    ProgressPercent: image.progress,
    FailureReason: image.failure,
  }),
});

export function firmware({ mapper, versions }: Redfish): Resource[] {
  const [all, member] = listed(
    { path: FIRMWARE, type: 'SoftwareInventory', name: 'Firmware Inventory' },
    async () => (await versions()).all,
    describe,
  );

  const Pilotlight = z.strictObject({ Priority: integer(0, LOWEST_PRIORITY) });
  const patch = operation({
    role: 'Administrator',
    body: z.strictObject({ Oem: z.strictObject({ Pilotlight }) }),
    run: ({ Oem }, { id }) =>
      mapper.client(RedundancyPriority, versionPath(id)).set('Priority', Oem.Pilotlight.Priority),
  });

  const remove: Resource['remove'] = {
    role: 'Administrator',
    async run({ id }) {
      const image = (await versions()).get(id);
      if (!image?.canBeDeleted || image.isRunning) {
        throw new RedfishError(409, message('ResourceInUse'), reason('This image is in use'));
      }
      await mapper.client(Delete, image.path).call('Delete');
    },
  };

  return [all, { ...member, patch, remove }];
}
