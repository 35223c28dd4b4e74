import { chmodSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { unpackedPackages } from '@pilotlight/guest-image';
import { Background, tempDir } from '@pilotlight/testing';
import { freeLowPort } from '../../lan/low-port.ts';

/** Unpacked, with its own libraries: installing it would start a server on every address. */
async function tftpdCommand() {
  const root = await unpackedPackages(['tftpd-hpa']);
  const files = readdirSync(root, { recursive: true }).map((name) => join(root, name));
  const loader = files.find((file) => file.endsWith('gnu/ld-linux-x86-64.so.2'));
  const libraries = new Set(files.filter((file) => file.includes('.so.')).map(dirname));
  return [loader, '--library-path', [...libraries].join(':'), join(root, 'usr/sbin/in.tftpd')];
}

/** Serves these files on loopback, and returns the server's address. Needs root. */
export async function startTftpd(files, ...options) {
  const folder = tempDir(files);
  for (const name of Object.keys(files)) chmodSync(join(folder, name), 0o644);
  chmodSync(folder, 0o755);

  const [command, ...first] = await tftpdCommand();
  const port = await freeLowPort();
  const address = `127.0.0.1:${port}`;
  const args = ['--foreground', '--ipv4', '--address', address, '--secure', ...options, folder];
  const server = new Background(command, [...first, ...args]);

  const listening = `0100007F:${port.toString(16).toUpperCase().padStart(4, '0')}`;
  await server.until(() => readFileSync('/proc/net/udp', 'utf8').includes(listening));
  return address;
}
