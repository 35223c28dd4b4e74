import { closeSync, copyFileSync, mkdirSync, openSync, readFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { FilePath } from '@pilotlight/interfaces/common';
import { Compatible } from '@pilotlight/interfaces/inventory';
import { ExtendedVersion, ImageAdd, SoftwareVersion } from '@pilotlight/interfaces/software';
import { defer, lacksRoot, tempDir, writeFiles } from '@pilotlight/testing';
import { describe, expect, test } from 'vitest';
import { archiveOf, filesOf, idOf, imageOf, manifestOf, sh, tarOf } from './support/archives.ts';
import { Bench } from './support/bench.ts';

describe('an archive', () => {
  test.each(['', '-z'])('made by "tar %s" becomes a version, until it is deleted', async (flag) => {
    const bench = await Bench.start();
    const more =
      'ExtendedVersion=kernel 6.6\nMachineName=bench\nCompatibleName=com.example.Bench\n';
    const files = { MANIFEST: manifestOf('v2.1', 'BMC', more), 'image-bmc': imageOf('v2.1') };

    const id = await bench.add(tarOf(tempDir(files), flag));
    expect(id).toBe(idOf('v2.1'));
    expect(await bench.at(id, SoftwareVersion).getAll()).toEqual({
      Version: 'v2.1',
      Purpose: 'BMC',
    });
    expect(await bench.at(id, ExtendedVersion).get('ExtendedVersion')).toBe('kernel 6.6');
    expect(await bench.at(id, Compatible).get('Names')).toEqual(['com.example.Bench']);
    const folder = await bench.at(id, FilePath).get('Path');
    expect(readFileSync(join(folder, 'image-bmc'))).toEqual(files['image-bmc']);
    expect(await bench.outcome(id)).toBe('Ready');

    await bench.delete(id);
    expect(await bench.owners(id)).toEqual([]);
    expect(bench.staged()).toEqual([]);
  });

  test('that is refused gets an answer that says why, an event, and leaves nothing', async () => {
    const bench = await Bench.start();
    const cut = archiveOf('v2');
    sh(`truncate -s 3000 ${cut}`);
    const withManifest = (MANIFEST) => tarOf(tempDir({ ...filesOf('v2'), MANIFEST }));

    const refusals = [
      [cut, 'UnTarFailure', /cut off/],
      [tarOf(tempDir({ 'image-bmc': 'x' })), 'ManifestFileFailure', /has no MANIFEST/],
      [
        withManifest(manifestOf('v2', 'Toaster')),
        'ManifestFileFailure',
        /unknown purpose.*Toaster/,
      ],
      [withManifest(manifestOf('v2', 'BMC', 'MachineName=x')), 'ImageFailure', /"x".*"bench"/],
      [archiveOf('v1.0'), 'AlreadyExists', /already installed and running/],
      [archiveOf('v1.0', 'Host'), 'AlreadyExists', /already installed/],
    ];
    for (const [archive, name, reason] of refusals) {
      await expect(bench.add(archive)).rejects.toMatchObject({
        errorName: expect.stringMatching(`Error.${name}$`),
        message: expect.stringMatching(reason),
      });
      expect(bench.staged()).toEqual([]);
    }
    expect(await bench.owners(idOf('v2'))).toEqual([]);
    await expect
      .poll(() => bench.events.map(({ name }) => name))
      .toEqual(refusals.map(([, name]) => name));
  });

  test('replaces a staged one of the same version, whose verdict goes with it', async () => {
    const bench = await Bench.start();
    const id = await bench.add(tarOf(tempDir({ MANIFEST: manifestOf('v2') })));
    expect(await bench.outcome(id)).toBe('Invalid');

    expect(await bench.add(archiveOf('v2'))).toBe(id);
    expect(await bench.outcome(id)).toBe('Ready');
  });

  test('is taken from the watched folder only once its writer has closed it', async () => {
    const bench = await Bench.start();
    const bytes = readFileSync(archiveOf('v2'));
    const slow = openSync(bench.onMachine('/tmp/images/slow.tar'), 'w');
    writeSync(slow, bytes.subarray(0, 2000));

    // Once a later file has been taken, the slow one has been looked at too.
    copyFileSync(archiveOf('v3'), bench.onMachine('/tmp/images/quick.tar'));
    expect(await bench.outcome(idOf('v3'))).toBe('Ready');
    expect(bench.staged()).toContain('slow.tar');

    writeSync(slow, bytes.subarray(2000));
    closeSync(slow);
    expect(await bench.outcome(idOf('v2'))).toBe('Ready');
    expect(bench.staged().filter((name) => name.endsWith('.tar'))).toEqual([]);
    expect(bench.events).toEqual([]);
  });
});

test('Add takes nothing from outside the uploads folder', async () => {
  const bench = await Bench.start();
  sh('ln -s ../../../etc/os-release link', bench.onMachine('/tmp/images/uploads'));

  for (const FileName of ['../../../etc/os-release', 'link', '..', '', 'missing']) {
    await expect(bench.root(ImageAdd).call('Add', { FileName })).rejects.toThrow(/not the name of/);
  }
  expect(readFileSync(bench.onMachine('/etc/os-release'), 'utf8')).toContain('v1.0');
});

test('a restart keeps what was staged, and clears away what was half unpacked', async () => {
  const bench = await Bench.start();
  const id = await bench.add(archiveOf('v2'));

  await bench.halt();
  writeFiles(bench.onMachine('/tmp/images'), { '.scratch-1/image-bmc': 'half', '0123abcd/x': '' });
  await bench.boot();

  expect(bench.staged()).toEqual([id, `${id}/MANIFEST`, `${id}/image-bmc`]);
  expect(await bench.activate(id)).toBe('Active');
});

test('only so many images are staged', async () => {
  const bench = await Bench.start({ items: [] });
  for (let count = 0; count < 16; count++) await bench.add(archiveOf(`v2.${count}`));

  await expect(bench.add(archiveOf('v3'))).rejects.toThrow(/16 images are staged/);
  await bench.delete(idOf('v2.0'));
  expect(await bench.add(archiveOf('v3'))).toBe(idOf('v3'));
});

test.skipIf(lacksRoot)('a full disk is named, and deleting an image makes room', async () => {
  const bench = await Bench.start();
  const folder = bench.onMachine('/tmp/images');
  await bench.halt();
  mkdirSync(folder, { recursive: true });
  sh(`mount -t tmpfs -o size=1m staging ${folder}`);
  defer(() => sh(`umount --lazy ${folder}`));
  await bench.boot();

  const large = (version) => archiveOf(version, 'BMC', imageOf(version, 400_000));
  const first = await bench.add(large('v2'));
  await expect(bench.add(large('v3'))).rejects.toThrow(/staging area is full/);
  expect(bench.staged()).toEqual([first, `${first}/MANIFEST`, `${first}/image-bmc`]);

  await bench.delete(first);
  expect(await bench.outcome(await bench.add(large('v3')))).toBe('Ready');
});
