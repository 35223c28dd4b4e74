import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { FactoryReset } from '@pilotlight/interfaces/common';
import {
  GARD_PATH,
  HOST_UPDATER_SERVICE,
  ImageAdd,
  UPLOADS_FOLDER,
} from '@pilotlight/interfaces/software';
import { tempDir } from '@pilotlight/testing';
import { expect, test } from 'vitest';
import { archiveOf, imageOf, sh } from '../firmware/support/archives.ts';
import { Software } from '../firmware/support/bench.ts';
import { erased, GUARD, usedPnor } from '../firmware/support/pnor.ts';

/** As set-up.sh divides the flash. */
const SLOT_BYTES = 256 * 1024;
const IMAGE = imageOf('v2', 100_001);

const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');
const inErasedSlot = (image) =>
  Buffer.concat([image, Buffer.alloc(SLOT_BYTES - image.length, 0xff)]);
const digestOf = (guest, slot) => guest.do(`sha256sum </dev/mtd/${slot} | cut -c-64`);

export function flashFiles() {
  const folder = tempDir({ variables: 'bootcmd=run boot_slot\n' });
  const copy = sh('mkenvimage -r -p 0 -s 0x4000 variables', folder);
  return {
    '/u-boot.env': Buffer.concat([copy, copy]),
    '/etc/os-release': 'VERSION_ID=v1.0\n',
    '/bmc.tar': readFileSync(archiveOf('v2', 'BMC', IMAGE)),
    '/large.tar': readFileSync(archiveOf('v3', 'BMC', imageOf('v3', SLOT_BYTES + 1))),
    '/host.tar': readFileSync(archiveOf('v4', 'Host', usedPnor())),
  };
}

/** Takes archives from the guest's own files. */
class GuestSoftware extends Software {
  constructor(private readonly guest) {
    super(guest.bmc);
  }

  async add(archive) {
    await this.guest.do(`cp ${archive} ${UPLOADS_FOLDER}`);
    return this.root(ImageAdd).call('Add', { FileName: basename(archive) });
  }
}

export function flashTests(getGuest) {
  test('an image larger than the partition is invalid', async () => {
    const software = new GuestSoftware(getGuest());
    const id = await software.add('/large.tar');

    expect(await software.outcome(id)).toBe('Invalid');
    expect((await software.failure(id)).Reason).toContain(`room for ${SLOT_BYTES}`);
  });

  test('an update erases and writes the idle slot alone, and fw_setenv switches to it', async () => {
    const guest = getGuest();
    await guest.do(`for slot in a b; do head -c ${SLOT_BYTES} /dev/zero >/dev/mtd/bmc-$slot; done`);
    await new GuestSoftware(guest).install('/bmc.tar');

    expect(await digestOf(guest, 'bmc-b')).toBe(sha256(inErasedSlot(IMAGE)));
    expect(await digestOf(guest, 'bmc-a')).toBe(sha256(Buffer.alloc(SLOT_BYTES)));
    expect((await guest.do('fw_printenv')).split('\n')).toEqual(
      expect.arrayContaining(['bootcmd=run boot_slot', 'bmc_slot=b', 'upgrade_available=1']),
    );
  });

  test('clearing GARD keeps the rest of its erase block', async () => {
    const guest = getGuest();
    await new GuestSoftware(guest).install('/host.tar');
    await guest.bmc.bus.client(FactoryReset, HOST_UPDATER_SERVICE, GARD_PATH).call('Reset');

    expect(await digestOf(guest, 'host-b')).toBe(sha256(inErasedSlot(erased(GUARD))));
  });
}
