import { readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { output, Rig, tempDir } from '@pilotlight/testing';
import { describe, expect, test } from 'vitest';
import virtualMedia from '../src/index.ts';
import { ISO, serve, serveIso, start } from './fixture.ts';

const EMPTY = {
  State: 'Empty',
  Image: '',
  ImageName: '',
  Size: 0n,
  Transferred: 0n,
  LastError: '',
};

async function startInserted() {
  const media = await start();
  const url = `${await serveIso()}/os.iso`;
  await media.insert(url);

  async function emptyGadget() {
    writeFileSync(join(media.lun, 'file'), '\n');
    await expect.poll(() => readFileSync(join(media.lun, 'file'), 'utf8')).toBe('');
  }
  return { ...media, url, emptyGadget, image: join(media.folder, 'pilotlight-cd0.iso') };
}

describe('the drive', () => {
  test('holds the image from Insert to Eject', async () => {
    const media = await startInserted();
    expect(media.hostReads()).toEqual(ISO);
    expect(readFileSync(join(media.lun, 'file'), 'utf8')).toBe(`${media.image}\n`);
    expect(await media.drive.getAll()).toEqual({
      State: 'Inserted',
      Image: media.url,
      ImageName: 'os.iso',
      Size: 300_000n,
      Transferred: 300_000n,
      LastError: '',
    });
    await expect(media.insert(media.url)).rejects.toThrow('eject it first');

    await media.drive.call('Eject');
    expect(media.host.medium).toBeUndefined();
    expect(await media.drive.getAll()).toEqual(EMPTY);
    expect(media.files()).toEqual([]);
    await media.drive.call('Eject');
  });

  test('answers an Insert only when the host has taken or refused the medium', async () => {
    const media = await start();
    const url = await serveIso();
    const answers: ((failure?: Error) => void)[] = [];
    media.host.onChange(
      () =>
        new Promise((resolve, reject) =>
          answers.push((failure) => (failure ? reject(failure) : resolve(0))),
        ),
    );

    for (const [failure, state] of [
      [new Error('no tray'), 'Empty'],
      [undefined, 'Inserted'],
    ] as const) {
      const outcome = media.insert(url).catch((error) => error.message);
      await expect.poll(() => answers.length).toBe(1);
      expect(await media.drive.get('State')).toBe('Loading');

      answers.pop()?.(failure);
      expect(await outcome).toBe(failure && 'The drive refuses the image');
      expect(await media.drive.get('State')).toBe(state);
    }
  });

  test('is made a read-only CD, and is unavailable while no host could see it', async () => {
    const media = await start();
    const url = await serveIso();
    const controller = join(media.lun, '../../../UDC');

    writeFileSync(controller, '\n');
    await expect(media.insert(url)).rejects.toThrow('not bound');

    writeFileSync(controller, 'udc.0\n');
    for (const name of ['ro', 'cdrom']) writeFileSync(join(media.lun, name), '0\n');
    await media.insert(url);
    for (const name of ['ro', 'cdrom'])
      expect(readFileSync(join(media.lun, name), 'utf8')).toBe('1\n');
  });

  test('is empty, and its image gone, once the host has ejected', async () => {
    const media = await startInserted();
    await media.emptyGadget();
    expect(await media.drive.getAll()).toEqual(EMPTY);
    await expect.poll(media.files).toEqual([]);
  });

  test('shows a file that somebody else put in, and ejects it without deleting it', async () => {
    const media = await start();
    const file = join(tempDir({ 'other.iso': ISO }), 'other.iso');
    writeFileSync(join(media.lun, 'file'), file);
    await expect.poll(() => media.host.medium).toBe(file);

    expect(await media.drive.getAll()).toMatchObject({
      State: 'Inserted',
      Image: `file://${file}`,
    });
    await media.drive.call('Eject');
    expect(media.host.medium).toBeUndefined();
    expect(readFileSync(file)).toEqual(ISO);
  });
});

describe('a restart', () => {
  test('of the service does not disturb the host, nor undo its eject', async () => {
    const media = await startInserted();
    const changes: unknown[] = [];
    media.host.onChange((medium) => changes.push(medium));

    await media.restart();
    expect(await media.drive.getAll()).toMatchObject({ State: 'Inserted', Image: media.url });
    expect(changes).toEqual([]);

    await media.restart(media.emptyGadget);
    expect(await media.drive.getAll()).toEqual(EMPTY);
    expect(media.files()).toEqual([]);
  });

  test('of the BMC puts the medium back, once there is a gadget', async () => {
    const media = await startInserted();
    const controller = join(media.lun, '../../../UDC');
    await media.restart(async () => {
      media.forgetRunFolder();
      await media.emptyGadget();
      writeFileSync(controller, '\n');
    });
    expect(await media.drive.get('State')).toBe('Loading');

    writeFileSync(controller, 'udc.0\n');
    await expect
      .poll(() => media.drive.getAll())
      .toMatchObject({ State: 'Inserted', Image: media.url });
    expect(media.hostReads()).toEqual(ISO);
  });

  test.each([
    ['cut short', (image: string) => truncateSync(image, 10)],
    ['gone', (image: string) => rmSync(image)],
    ['without its record', (image: string) => rmSync(join(image, '../medium.json'))],
  ])('ejects an image that is %s', async (_, damage) => {
    const media = await startInserted();
    await media.restart(() => damage(media.image));

    expect(await media.drive.getAll()).toEqual({
      ...EMPTY,
      LastError: expect.stringContaining('incomplete'),
    });
    expect(media.host.medium).toBeUndefined();
    expect(media.files()).toEqual([]);
  });

  test('fails the Insert that it interrupts', async () => {
    const media = await start();
    const outcome = media
      .insert(await serve((_, response) => response.write('x')))
      .catch((error) => error.message);
    await expect.poll(() => media.drive.get('Transferred')).toBe(1n);

    await media.restart();
    expect(await outcome).toBe('The service stopped while the image was loading');
    expect(await media.drive.getAll()).toEqual(EMPTY);
  });
});

describe('the command line', () => {
  test('inserts a copy of a local file, and ejects it', async () => {
    const media = await start();
    const cli = (...args: string[]) => media.rig.cli('virtual-media', ...args);
    const file = join(tempDir({ 'my os.iso': ISO }), 'my os.iso');

    const status = JSON.parse(await output(cli('insert', file, '--json')));
    expect(status).toMatchObject({ state: 'Inserted', imageName: 'my os.iso', size: ISO.length });
    rmSync(file);
    expect(media.hostReads()).toEqual(ISO);

    expect(await output(cli('eject'))).toBe('State  Empty\n');
    expect(await cli('insert', file)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('no such file'),
    });
  });

  test('says when the board has no drive', async () => {
    const rig = await Rig.start();
    await rig.run(virtualMedia);
    expect((await rig.cli('virtual-media', 'status')).stderr).toContain('no virtualMedia section');
  });
});
