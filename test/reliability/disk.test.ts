import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { binary, lacksRoot, run, TestBmc, tempDir, waitUntil } from '@pilotlight/testing';
import { describe, expect, test } from 'vitest';
import { PROGRAMS } from '../../packages/cli/src/programs.ts';
import { quickBoard } from '../power/machine.ts';
import { expectPowerControl, openDoors } from './support/doors.ts';
import { Model } from './support/model.ts';
import { smallDisk } from './support/small-disk.ts';

const CHANGES = { boot: 'Network', policy: 'Restore', cap: 1, tag: 'tag-1111', role: 'priv-admin' };

/** As on a board, the services' files are on one disk and the hardware's flash is not. */
function stateOn(disk): string {
  const stateDir = tempDir();
  for (const { name } of PROGRAMS.filter(({ name }) => name !== 'virtual-board')) {
    mkdirSync(join(disk.path, name));
    symlinkSync(join(disk.path, name), join(stateDir, name));
  }
  return stateDir;
}

describe.skipIf(lacksRoot).each([
  ['full', 'ENOSPC', (disk) => disk.fill()],
  ['read-only', 'EROFS', (disk) => waitUntil(disk.protect, 'a moment without a write')],
])('a disk that is %s', (_, errno, spoil) => {
  test('refuses changes by name, loses nothing, and leaves the power under control', async () => {
    const disk = await smallDisk();
    const options = { stateDir: stateOn(disk), args: quickBoard() };

    // Not even the very first start needs the disk.
    await spoil(disk);
    const first = await TestBmc.start(options);
    expect(first.up.stderr).toContain(`key.json is unwritable: ${errno}`);
    const address = { ...first.endpoints };
    const doors = openDoors(address);
    await expectPowerControl(first, doors.doors.ipmi);

    await disk.mend();
    const model = await Model.prepare(doors);
    await model.write({ door: 'ipmi', fact: 'addEvent', value: undefined });
    await spoil(disk);

    // The model is not told of these, so it expects the old values.
    for (const [name, { write }] of Object.entries(doors.doors)) {
      for (const [fact, value] of Object.entries({ ...CHANGES, addEvent: undefined })) {
        const refusal = name === 'ipmi' ? /rsp=0x(c4|ff)/ : new RegExp(`: 50[07] .*${errno}`, 's');
        if (write[fact])
          await expect(write[fact](value), `${name} ${fact}`).rejects.toThrow(refusal);
      }
    }
    expect(first.up.stderr).toContain(`settings.json is unwritable: ${errno}`);
    await model.expectAgreement();
    await expectPowerControl(first, doors.doors.redfish);

    await first.up.stop('SIGKILL');
    Object.assign(address, (await TestBmc.start(options)).endpoints);
    await model.expectAgreement({ isRecovering: true });

    await disk.mend();
    for (const [fact, value] of Object.entries({ ...CHANGES, addEvent: undefined })) {
      await model.write({ door: 'rest', fact, value });
    }
    await model.expectAgreement();
  });

  test('is no place for `up` to publish its endpoints, and it says so', async () => {
    const disk = await smallDisk();
    await spoil(disk);

    const args = ['up', '--state-dir', disk.path, '--https-port=0', '--ipmi-port=0'];
    const { code, stderr } = await run(binary('pilotlight'), args);
    expect([code, stderr]).toEqual([1, expect.stringMatching(`^pilotlight: .*${disk.path}.*\n$`)]);
    expect(stderr).toContain(errno);
  });
});
