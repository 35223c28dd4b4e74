import { readFileSync } from 'node:fs';
import { ImageDownload, Tftp } from '@pilotlight/interfaces/software';
import { lacksRoot } from '@pilotlight/testing';
import { describe, expect, test } from 'vitest';
import { archiveOf, idOf, imageOf } from './support/archives.ts';
import { Bench } from './support/bench.ts';
import { startTftpd } from './support/tftpd.ts';

const image = imageOf('v2', 300_000);

const serveImage = (...options) =>
  startTftpd({ 'v2.tar': readFileSync(archiveOf('v2', 'BMC', image)) }, ...options);

// tftpd-hpa changes its root folder and its user.
describe.skipIf(lacksRoot)('tftpd-hpa', () => {
  test.each([
    ['with options', []],
    ['with small blocks', ['--blocksize', '512']],
    ['without options', ['--refuse', 'blksize', '--refuse', 'tsize']],
  ])('delivers an image %s', async (_how, options) => {
    const [bench, ServerAddress] = await Promise.all([Bench.start(), serveImage(...options)]);
    await bench.root(Tftp).call('DownloadViaTFTP', { FileName: 'v2.tar', ServerAddress });

    expect(await bench.activate(idOf('v2'))).toBe('Active');
    expect(bench.slot('bmc-b').equals(image)).toBe(true);
  });

  test('has its refusal passed on, and nothing is left', async () => {
    const [bench, ServerAddress] = await Promise.all([Bench.start(), serveImage()]);
    const fetch = (FileName) =>
      bench.root(ImageDownload).call('FetchViaTFTP', { FileName, ServerAddress });

    await expect(fetch('missing.tar')).rejects.toThrow(/TFTP failed.*File not found/);
    await expect(fetch('')).rejects.toThrow(/A file name has/);
    expect(bench.staged()).toEqual([]);
    expect(await fetch('v2.tar')).toBe(idOf('v2'));
  });
});
