import { createSocket } from 'node:dgram';
import { chmodSync, copyFileSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { unpackedPackages } from '@pilotlight/guest-image';
import { ImageDownload, Tftp } from '@pilotlight/interfaces/software';
import { Background, lacksRoot, tempDir } from '@pilotlight/testing';
import { describe, expect, test } from 'vitest';
import { archiveOf, idOf, imageOf } from './support/archives.ts';
import { Bench } from './support/bench.ts';

const image = imageOf('v2', 300_000);

async function freePort() {
  const socket = createSocket('udp4');
  await new Promise((bound) => socket.bind(0, '127.0.0.1', bound));
  const { port } = socket.address();
  await new Promise((closed) => socket.close(closed));
  return port;
}

/** Unpacked, with its own libraries: installing it would start a server on every address. */
async function tftpdCommand() {
  const root = await unpackedPackages(['tftpd-hpa']);
  const files = readdirSync(root, { recursive: true }).map((name) => join(root, name));
  const loader = files.find((file) => file.endsWith('gnu/ld-linux-x86-64.so.2'));
  const libraries = new Set(files.filter((file) => file.includes('.so.')).map(dirname));
  return [loader, '--library-path', [...libraries].join(':'), join(root, 'usr/sbin/in.tftpd')];
}

async function startTftpd(...options) {
  const folder = tempDir();
  copyFileSync(archiveOf('v2', 'BMC', image), join(folder, 'v2.tar'));
  chmodSync(join(folder, 'v2.tar'), 0o644);
  chmodSync(folder, 0o755);

  const [command, ...first] = await tftpdCommand();
  const port = await freePort();
  const address = `127.0.0.1:${port}`;
  const args = ['--foreground', '--ipv4', '--address', address, '--secure', ...options, folder];
  const server = new Background(command, [...first, ...args]);

  const listening = `0100007F:${port.toString(16).toUpperCase().padStart(4, '0')}`;
  await server.until(() => readFileSync('/proc/net/udp', 'utf8').includes(listening));
  return address;
}

// tftpd-hpa changes its root folder and its user.
describe.skipIf(lacksRoot)('tftpd-hpa', () => {
  test.each([
    ['with options', []],
    ['with small blocks', ['--blocksize', '512']],
    ['without options', ['--refuse', 'blksize', '--refuse', 'tsize']],
  ])('delivers an image %s', async (_how, options) => {
    const [bench, ServerAddress] = await Promise.all([Bench.start(), startTftpd(...options)]);
    await bench.root(Tftp).call('DownloadViaTFTP', { FileName: 'v2.tar', ServerAddress });

    expect(await bench.activate(idOf('v2'))).toBe('Active');
    expect(bench.slot('bmc-b').equals(image)).toBe(true);
  });

  test('has its refusal passed on, and nothing is left', async () => {
    const [bench, ServerAddress] = await Promise.all([Bench.start(), startTftpd()]);
    const fetch = (FileName) =>
      bench.root(ImageDownload).call('FetchViaTFTP', { FileName, ServerAddress });

    await expect(fetch('missing.tar')).rejects.toThrow(/TFTP failed.*File not found/);
    await expect(fetch('')).rejects.toThrow(/A file name has/);
    expect(bench.staged()).toEqual([]);
    expect(await fetch('v2.tar')).toBe(idOf('v2'));
  });
});
