import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { defer, tempDir } from '@pilotlight/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Bmc } from '../src/loader/bmc.ts';
import { downloader } from '../src/system/download.ts';
import { kernelArguments } from '../src/system/machine.ts';
import { parseLease } from '../src/system/network.ts';
import { blockNvram } from '../src/system/nvram.ts';

describe('the NVRAM device', () => {
  function device(content = Buffer.alloc(16_384)) {
    const path = join(tempDir({ nvram: content }), 'nvram');
    return { path, nvram: blockNvram(async () => path) };
  }

  test('starts empty, and keeps the last write', async () => {
    const { nvram } = device();
    expect(await nvram.read()).toEqual({});
    for (const value of ['1', '2', 'ü']) await nvram.write({ a: value });
    expect(await nvram.read()).toEqual({ a: 'ü' });
  });

  test('keeps the earlier settings if a write is cut short', async () => {
    const { path, nvram } = device();
    await nvram.write({ a: '1' });
    await nvram.write({ a: '2' });
    writeFileSync(path, readFileSync(path).fill(0, 8192 + 40));

    expect(await nvram.read()).toEqual({ a: '1' });
    await nvram.write({ a: '3' });
    expect(await nvram.read()).toEqual({ a: '3' });
  });

  test('is not written if it holds something else, or if the settings do not fit', async () => {
    const disk = Buffer.alloc(16_384).fill(1, 510, 512);
    const { path, nvram } = device(disk);
    await expect(nvram.write({})).rejects.toThrow('holds other data');
    expect(readFileSync(path).equals(disk)).toBe(true);
    await expect(device().nvram.write({ a: 'x'.repeat(8192) })).rejects.toThrow('limited to 8192');
  });
});

describe('an HTTP download', () => {
  async function serve() {
    const server = createServer(({ url }, response) => {
      if (url === '/file') response.end('content');
      else if (url === '/moved') response.writeHead(302, { location: 'file' }).end();
      else if (url === '/loop') response.writeHead(302, { location: 'loop' }).end();
      else if (url === '/cut')
        response.writeHead(200, { 'content-length': 9 }).write('x', () => response.destroy());
      else response.writeHead(Number(url.slice(1))).end();
    }).listen(0, '127.0.0.1');
    defer(() => server.close().closeAllConnections());
    await once(server, 'listening');

    const folder = tempDir();
    const get = (path, maxBytes = 100) =>
      downloader(folder)(`http://127.0.0.1:${server.address().port}${path}`, maxBytes);
    return { folder, get };
  }

  test('follows a redirect, and tells a missing file from a failure', async () => {
    const { get } = await serve();
    expect(readFileSync((await get('/moved')).path, 'utf8')).toBe('content');
    expect(await get('/404')).toBeUndefined();
  });

  test.each([
    ['/500', 100, 'the server answered 500'],
    ['/loop', 100, 'too many redirects'],
    ['/cut', 100, 'aborted'],
    ['/file', 3, 'larger than 3 bytes'],
  ])('of %s within %d bytes fails, and leaves nothing', async (path, maxBytes, reason) => {
    const { get, folder } = await serve();
    await expect(get(path, maxBytes)).rejects.toThrow(reason);
    expect(readdirSync(folder)).toEqual([]);
  });
});

test("a lease is read from udhcpc's environment", () => {
  const environment =
    'ip=192.0.2.5|router=192.0.2.1 192.0.2.2|siaddr=192.0.2.3|pxeconffile=a=b\nip=x';
  expect(parseLease(environment.replaceAll('|', '\0'))).toMatchObject({
    address: '192.0.2.5',
    gateway: '192.0.2.1',
    server: '192.0.2.3',
    configFile: 'a=b\nip=x',
  });
});

test("the kernel's arguments may be quoted", () => {
  expect(kernelArguments('quiet petitboot,bootdevs="usb disk" "a=b c"')).toEqual({
    'petitboot,bootdevs': 'usb disk',
    a: 'b c',
  });
});

test('whatever a BMC answers, the loader gets a value or a reason', async () => {
  const start = fc.constantFrom('', '0105', '010700020000', '0161802170622100010604');
  await fc.assert(
    fc.asyncProperty(start, fc.uint8Array({ maxLength: 20, size: 'max' }), async (hex, rest) => {
      const data = Buffer.concat([Buffer.from(hex, 'hex'), rest]);
      const bmc = new Bmc(async () => ({ completion: 0, data }));
      const results = await Promise.allSettled([
        bmc.bootOverride(),
        bmc.mailboxOrder(),
        bmc.networkOverride(),
        bmc.facts(),
      ]);
      expect(results.filter(({ reason }) => reason && reason.constructor !== Error)).toEqual([]);
    }),
  );
});
