import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { FieldMode, SignaturePolicy } from '@pilotlight/interfaces/software';
import { binary, output, run, tempDir, writeFiles } from '@pilotlight/testing';
import { beforeAll, describe, expect, test } from 'vitest';
import {
  archiveOf,
  filesOf,
  imageOf,
  makeKey,
  manifestOf,
  sh,
  signed,
  tarOf,
} from './support/archives.ts';
import { Bench } from './support/bench.ts';

let key;
let stranger;

beforeAll(() => {
  [key, stranger] = [makeKey(), makeKey()];
});

describe('a board with keys', () => {
  test.each(['BMC', 'Host'])('takes a %s archive signed with openssl', async (purpose) => {
    const bench = await Bench.start({ board: key.trust });
    expect(await bench.root(SignaturePolicy).get('SignatureRequired')).toBe(true);

    await bench.install(tarOf(signed(filesOf('v2', purpose), key)));
    expect(bench.slot(`${purpose.toLowerCase()}-b`)).toEqual(imageOf('v2'));
  });

  test('takes what "pack" has signed, and so does openssl', async () => {
    const bench = await Bench.start({ board: key.trust });
    const folder = tempDir({ 'build.bin': imageOf('v2') });
    const args = ['pack', 'build.bin', '--version=v2', '--machine=bench', '--key', key.file];
    await output(
      run(binary('pilotlight-image-manager'), [...args, '-o', 'v2.tgz'], { cwd: folder }),
    );

    const verdicts = sh(
      `tar -xzf v2.tgz
       cat image-bmc.sig MANIFEST.sig publickey.sig > image-full
       for name in MANIFEST publickey image-bmc image-full; do
         openssl dgst -sha256 -verify publickey -signature $name.sig $name
       done`,
      folder,
    );
    expect(verdicts.toString()).toBe('Verified OK\n'.repeat(4));

    await bench.install(join(folder, 'v2.tgz'));
    expect(bench.slot('bmc-b')).toEqual(imageOf('v2'));
  });

  test('finds every other archive Invalid, with an event, and writes nothing', async () => {
    const bench = await Bench.start({ board: key.trust });
    const from = (folder, ...names) =>
      Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name))]));
    const altered = (files, removed?) => {
      const folder = signed(filesOf('v2'), key);
      writeFiles(folder, files);
      if (removed) rmSync(join(folder, removed));
      return tarOf(folder);
    };
    const foreign = signed(filesOf('v2'), stranger);
    const older = signed(filesOf('v0'), key);

    const cases = [
      [archiveOf('v2'), /has no MANIFEST.sig/],
      [tarOf(foreign), /not signed with a key of this board/],
      [altered({ 'image-bmc': 'other' }), /image-bmc does not match/],
      [altered({ MANIFEST: manifestOf('v3') }), /not signed with a key of this board/],
      [altered(from(foreign, 'publickey', 'image-bmc.sig', 'image-full.sig')), /not signed with/],
      [altered(from(older, 'image-bmc', 'image-bmc.sig')), /image-full.sig does not match/],
      [altered({ 'image-bmc.sig': '' }, 'image-full.sig'), /image-bmc does not match/],
      [altered({}, 'image-bmc.sig'), /image-full.sig does not match/],
    ];
    for (const [archive, reason] of cases) {
      const id = await bench.add(archive);
      expect(await bench.outcome(id)).toBe('Invalid');
      expect((await bench.failure(id)).Cause).toMatch(/InvalidSignature$/);
      await expect(bench.request(id)).rejects.toThrow(reason);
    }
    await expect
      .poll(() => bench.events.map(({ name }) => name))
      .toEqual(cases.map(() => 'InvalidSignature'));
    expect(bench.slot('bmc-b')).toHaveLength(0);
  });

  test('notices an image that was changed after it became Ready', async () => {
    const bench = await Bench.start({ board: key.trust });
    const id = await bench.add(tarOf(signed(filesOf('v2'), key)));
    expect(await bench.outcome(id)).toBe('Ready');

    writeFiles(bench.onMachine(`/tmp/images/${id}`), { 'image-bmc': 'other' });
    expect(await bench.activate(id)).toBe('Invalid');
    expect(bench.slot('bmc-b')).toHaveLength(0);
  });

  test('does not fall back to unsigned images when its key is damaged', async () => {
    const root = { 'etc/activationdata/OpenBMC/hashfunc': 'HashType=RSA-SHA256' };
    const bench = await Bench.start({
      root: { ...root, 'etc/activationdata/OpenBMC/publickey': '?' },
    });

    expect(await bench.outcome(await bench.add(archiveOf('v2')))).toBe('Invalid');
    const id = await bench.add(tarOf(signed(filesOf('v3'), key)));
    expect(await bench.outcome(id)).toBe('Invalid');
    expect((await bench.failure(id)).Reason).toMatch(/OpenBMC\/publickey: not a public key/);
  });
});

test('a board without keys takes unsigned images and says so, until field mode', async () => {
  const bench = await Bench.start();
  await bench.install(archiveOf('v2'));
  expect(await bench.root(SignaturePolicy).get('SignatureRequired')).toBe(false);
  expect(bench.machine.logged.join('')).toMatch(/v2 is accepted unverified/);

  await bench.root(FieldMode).set('FieldModeEnabled', true);
  await bench.reboot();
  await expect(bench.root(FieldMode).set('FieldModeEnabled', false)).rejects.toMatchObject({
    errorName: 'xyz.openbmc_project.Common.Error.NotAllowed',
  });
  expect(await bench.root(FieldMode).get('FieldModeEnabled')).toBe(true);
  for (const purpose of ['BMC', 'Host']) {
    expect(await bench.outcome(await bench.add(archiveOf('v3', purpose)))).toBe('Invalid');
  }

  // The host's updater keeps to it while the BMC's, which has the setting, is away.
  const [, bmcUpdater] = bench.services;
  await bmcUpdater.stop();
  const id = await bench.add(archiveOf('v4', 'Host'));
  expect(await bench.outcome(id)).toBe('Invalid');
  expect((await bench.failure(id)).Reason).toMatch(/Field mode needs a signature/);
});
