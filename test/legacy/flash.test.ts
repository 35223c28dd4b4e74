// The old flash interfaces, on the real updaters and a flash that can be made to stall or fail.

import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { Background, defer, lacksRoot, tempDir } from '@pilotlight/testing';
import { beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { archiveOf, idOf, imageOf, manifestOf, tarOf } from '../firmware/support/archives.ts';
import { Software } from '../firmware/support/bench.ts';
import { flashFaults } from '../firmware/support/faults.ts';
import { startTftpd } from '../firmware/support/tftpd.ts';
import { acrossReboot } from '../firmware/support/whole-bmc.ts';
import { ipmi } from '../power/machine.ts';
import { logIn, OLD, restBelow, signalsOf, startBoth } from './support.ts';

const BMC = 'control/flash/bmc';
const BIOS = 'control/flash/bios';
const FILE = '/tmp/update.tar';
const APPLIED = 'Apply Complete.  Reboot to take effect.';

let bmc;
let old;
let software;
let faults;

beforeAll(async () => {
  faults = flashFaults();
  ({ bmc, old } = await startBoth({ env: faults.env }));
  software = new Software(bmc);
});

beforeEach(() => () => faults.set({}));

const status = (flash) => old.get(`${flash}/attr/status`);
const untilStatus = (flash, text) => expect.poll(() => status(flash)).toMatch(text);
const imageFor = (version) => imageOf(version, 600_000);

/** Copies an archive to the BMC, as scp would, and names it to a flash. */
function update(flash, version, purpose = flash === BMC ? 'BMC' : 'Host') {
  copyFileSync(archiveOf(version, purpose, imageFor(version)), software.onMachine(FILE));
  return old.call(flash, 'update', FILE);
}

/** Makes a call that stops a stalled write, which ends only when the flash lets it. */
async function interrupt(id, call) {
  const monitor = new Background('busctl', [`--address=${bmc.endpoints.busAddress}`, 'monitor']);
  await monitor.until(() => monitor.stderr.includes('Monitoring'));

  const answered = call();
  await monitor.until(() => /Member=Set\n.*RequestedActivations\.None/s.test(monitor.stdout));
  // A round trip behind the request.
  expect(await software.state(id)).toBe('Activating');
  faults.set({});
  await answered;
}

describe("the BMC's flash", () => {
  test('takes an image, and writes it on Apply with its progress', async () => {
    await expect(old.call(BMC, 'Apply')).rejects.toThrow(/no image to apply/);
    await update(BMC, 'v2');
    expect(await old.get(BMC)).toMatchObject({ status: 'Image ready to apply.', filename: FILE });
    expect(await software.state(idOf('v2'))).toBe('Ready');

    faults.set({ hold: true });
    await old.call(BMC, 'Apply');
    await expect
      .poll(() => old.call(BMC, 'GetUpdateProgress'))
      .toMatch(/^Writing images to flash\nWritten: [1-9]\d?%\n$/);
    await expect(old.call(BMC, 'update', FILE)).rejects.toThrow(/under way/);

    faults.set({});
    await untilStatus(BMC, APPLIED);
    expect(await old.call(BMC, 'GetUpdateProgress')).toBe(`${APPLIED}\nWritten: 100%\n`);
    expect(software.slot('bmc-b').equals(imageFor('v2'))).toBe(true);
    await expect(old.call(BMC, 'Abort')).rejects.toThrow(/is installed/);
  });

  test('Abort drops an image that waits', async () => {
    await update(BMC, 'v3');
    await old.call(BMC, 'Abort');
    expect(await old.get(BMC)).toMatchObject({ status: 'Idle', filename: '' });
    expect(software.staged()).toEqual([]);
  });

  test('Abort stops a write, and the running version is the one that boots', async () => {
    await update(BMC, 'v4');
    faults.set({ hold: true });
    await old.call(BMC, 'Apply');
    await expect.poll(() => old.call(BMC, 'GetUpdateProgress')).toMatch(/Written: [1-9]/);
    await interrupt(idOf('v4'), () => old.call(BMC, 'Abort'));

    expect(await status(BMC)).toBe('Idle');
    expect(software.slot('bmc-b').length).toBeLessThan(600_000);
    expect(await software.listed('bmc/active')).toEqual(['v1.0']);
    expect(software.staged()).toEqual([]);
  });

  test("shows an update made through today's API, and why it failed", async () => {
    faults.set({ corrupt: true });
    await software.activate(await software.add(archiveOf('v5')));
    expect(await old.call(BMC, 'GetUpdateProgress')).toMatch(/^Apply failed\n.*did not read back/);

    faults.set({});
    await old.call(BMC, 'Apply');
    await untilStatus(BMC, APPLIED);
  });

  test('refuses what is not an image for it', async () => {
    await expect(old.call(BMC, 'update', '/tmp/missing')).rejects.toThrow(/400.*ENOENT/);
    await expect(old.call(BMC, 'update', '/tmp')).rejects.toThrow(/400.*not a file/);

    writeFileSync(software.onMachine(FILE), 'junk');
    await expect(old.call(BMC, 'update', FILE)).rejects.toThrow(/^400/);
    expect(await status(BMC)).toBe('Unpack Error');

    await expect(update(BMC, 'h1', 'Host')).rejects.toThrow(/is a Host image/);
    expect(software.staged()).toEqual([]);
  });

  test('clears auto_apply when an image fails its check', async () => {
    await old.set(BMC, 'auto_apply', true);
    const incomplete = tarOf(tempDir({ MANIFEST: manifestOf('v6'), 'image-kernel': 'only this' }));
    copyFileSync(incomplete, software.onMachine(FILE));

    await expect(old.call(BMC, 'update', FILE)).rejects.toThrow(/^400/);
    expect(await old.get(BMC)).toMatchObject({
      status: expect.stringMatching(/^Verify error: ./),
      auto_apply: 0,
    });
    await old.call(BMC, 'Abort');
    expect(software.staged()).toEqual([]);
  });
});

describe("the host's flash", () => {
  test('is written at once, locked meanwhile, and signals Updated', async () => {
    const heard = await signalsOf(bmc, 'Flash');
    faults.set({ hold: true });
    await update(BIOS, 'h2');
    await untilStatus(BIOS, /^Flashing: [1-9]\d?%$/);
    expect(await old.get(BIOS)).toMatchObject({ lock: 1, flasher_instance: idOf('h2', 'Host') });
    await expect(old.call(BIOS, 'unlock')).rejects.toThrow(/being updated/);
    expect(heard).toEqual([]);

    const done = old.call(BIOS, 'done');
    faults.set({});
    await done;
    expect(await old.get(BIOS)).toMatchObject({ status: 'Flash Done', lock: 0 });
    expect(software.slot('host-b').equals(imageFor('h2'))).toBe(true);
    await expect.poll(() => heard).toEqual([`${BIOS} Updated`]);

    await old.call(BIOS, 'init');
    expect(await status(BIOS)).toBe('Idle');
    expect(await software.state(idOf('h2', 'Host'))).toBe('Active');
  });

  test('error stops the write, and done does not call it finished', async () => {
    faults.set({ hold: true });
    await update(BIOS, 'h3');
    await untilStatus(BIOS, /^Flashing: [1-9]/);
    await interrupt(idOf('h3', 'Host'), () => old.call(BIOS, 'error', 'Wrong image'));

    expect(await status(BIOS)).toBe('Wrong image');
    expect(await software.listed('bios/active')).not.toContain('h3');
    await expect(old.call(BIOS, 'done')).rejects.toThrow(/Wrong image/);
  });

  test('takes no update while it is locked', async () => {
    await old.call(BIOS, 'lock', 'backup');
    expect(await old.call(BIOS, 'isLocked')).toEqual([1, 'backup']);
    await expect(old.call(BIOS, 'lock', 'another')).rejects.toThrow(/locked by "backup"/);
    await expect(update(BIOS, 'h4')).rejects.toThrow(/locked by "backup"/);
    expect(software.staged()).toEqual([]);

    await old.call(BIOS, 'unlock');
    expect(await old.call(BIOS, 'isLocked')).toEqual([0, '']);
  });
});

// tftpd-hpa changes its root folder and its user.
test.skipIf(lacksRoot)('both flashes fetch by TFTP, and signal each step', async () => {
  const server = await startTftpd({
    'bmc.tar': readFileSync(archiveOf('v7')),
    'host.tar': readFileSync(archiveOf('h5', 'Host')),
  });
  const [ofBmc, ofHost, downloads] = await Promise.all(
    ['control.BmcFlash', 'Flash', 'managers.Download'].map((name) => signalsOf(bmc, name)),
  );

  await old.call(BMC, 'updateViaTftp', server, 'missing.tar');
  await untilStatus(BMC, 'Download Error');
  expect(await old.call(BMC, 'GetUpdateProgress')).toMatch('File not found');

  await old.set(BMC, 'auto_apply', true);
  await old.call(BMC, 'updateViaTftp', server, 'bmc.tar');
  await untilStatus(BMC, APPLIED);
  await old.set(BMC, 'auto_apply', false);
  await old.call(BIOS, 'updateViaTftp', `tftp://${server}/`, 'host.tar');
  await untilStatus(BIOS, 'Flash Done');

  expect(await software.listed('active')).toEqual(expect.arrayContaining(['v7', 'h5']));
  expect(ofBmc).toEqual(
    ['missing', 'bmc'].map((name) => `${BMC} TftpDownload ${server} ${name}.tar`),
  );
  expect(ofHost).toEqual([`${BIOS} Download tftp://${server}/ host.tar`, `${BIOS} Updated`]);
  expect(downloads).toEqual([
    'managers/Download DownloadError missing.tar',
    expect.stringMatching(`DownloadComplete /.*/${idOf('v7')} bmc.tar`),
    expect.stringMatching(`DownloadComplete /.*/${idOf('h5', 'Host')} host.tar`),
  ]);
});

test('Abort does not wait for a server that is silent', async () => {
  const silent = createSocket('udp4').bind(0, '127.0.0.1');
  defer(() => silent.close());
  await once(silent, 'listening');

  const asked = once(silent, 'message');
  await old.call(BMC, 'updateViaTftp', `127.0.0.1:${silent.address().port}`, 'bmc.tar');
  await asked;
  expect(await status(BMC)).toBe('Downloading');
  await old.call(BMC, 'Abort');
  expect(await status(BMC)).toBe('Idle');
});

test('an update erases all settings or none, and runs after PrepareForUpdate', async () => {
  await ipmi(bmc, 'chassis bootdev pxe options=persistent');
  await update(BMC, 'v8');
  await expect(old.set(BMC, 'update_kernel_and_apps', true)).rejects.toThrow(/written whole/);
  await old.set(BMC, 'clear_persistent_files', true);
  await expect(old.call(BMC, 'Apply')).rejects.toThrow(/as a whole/);

  await old.set(BMC, 'preserve_network_settings', false);
  await old.call(BMC, 'Apply');
  await untilStatus(BMC, APPLIED);
  await acrossReboot(bmc, () => old.call(BMC, 'PrepareForUpdate'));

  old = restBelow(await logIn(bmc), OLD);
  expect(await old.get('inventory/system/chassis/motherboard/bmc/attr/version')).toBe('v8');
  expect(await old.get('settings/host0/attr/boot_flags')).toBe('2000000000');
});
