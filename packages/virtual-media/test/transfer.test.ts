import { readFileSync } from 'node:fs';
import type { ServerResponse } from 'node:http';
import { join } from 'node:path';
import { InvalidArgument } from '@pilotlight/interfaces/errors';
import {
  DriveInUse,
  ImageTooLarge,
  InsertCancelled,
  SourceNotFound,
  SourceUnauthorized,
  TransferFailed,
} from '@pilotlight/interfaces/virtual-media';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { imageName, remoteSource } from '../src/source.ts';
import { ISO, makeCertificate, serve, serveIso, start } from './fixture.ts';

const redirect = (response: ServerResponse, location: string) =>
  response.writeHead(302, { location }).end();

const failureOf = ({ errorName }: { errorName: string }, text: string) => ({
  errorName,
  message: expect.stringContaining(text),
});

describe('a transfer', () => {
  test('shows its progress, keeps the drive to itself, and is cancelled by Eject', async () => {
    const media = await start();
    const origin = await serve((_, response) =>
      response.writeHead(200, { 'content-length': 5000 }).write(Buffer.alloc(1000)),
    );
    const signalled: unknown[] = [];
    await media.drive.onChange((changed) => signalled.push(changed));

    const outcome = media.insert(`${origin}/slow.iso`).catch((error) => error);
    await expect.poll(() => signalled).toContainEqual({ Transferred: 1000n });
    expect(await media.drive.getAll()).toMatchObject({ State: 'Loading', Size: 5000n });
    expect(media.host.medium).toBeUndefined();
    await expect(media.insert(origin)).rejects.toMatchObject(failureOf(DriveInUse, 'loading'));

    await media.drive.call('Eject');
    expect(await outcome).toMatchObject(failureOf(InsertCancelled, 'ejected'));
    expect(await media.drive.getAll()).toMatchObject({ State: 'Empty', Image: '' });
    expect(media.files()).toEqual([]);
  });

  test('that fails says why, leaves nothing, and does not hinder the next', async () => {
    const media = await start('maxImageMiB: 1');
    const cases: [(response: ServerResponse) => unknown, { errorName: string }, string][] = [
      [(r) => r.writeHead(404).end('no'), SourceNotFound, 'HTTP 404'],
      [(r) => r.writeHead(401).end('no'), SourceUnauthorized, 'HTTP 401'],
      [(r) => r.writeHead(500).end('no'), TransferFailed, 'HTTP 500'],
      [(r) => r.writeHead(206).end('part'), TransferFailed, 'HTTP 206'],
      [(r) => r.end(), TransferFailed, 'is empty'],
      [(r) => r.socket?.end('not HTTP\r\n\r\n'), TransferFailed, 'Parse Error'],
      [
        (r) => r.writeHead(200, { 'content-encoding': 'gzip' }).end('x'),
        TransferFailed,
        'compressed',
      ],
      [
        (r) => r.writeHead(200, { 'content-length': 9 }).write('x', () => r.destroy()),
        TransferFailed,
        'broke off',
      ],
      [
        (r) => r.writeHead(200, { 'content-length': 2 ** 20 + 1 }).write('x'),
        ImageTooLarge,
        '1 MiB',
      ],
      [(r) => r.write(Buffer.alloc(2 ** 20 + 1)), ImageTooLarge, '1 MiB'],
      [(r) => redirect(r, r.req.url ?? ''), TransferFailed, 'more than 5 times'],
      [(r) => redirect(r, `file://${media.lun}/ro`), TransferFailed, 'not an HTTP'],
    ];
    const origin = await serve(({ url }, response) => cases[Number(url?.slice(1))]?.[0](response));

    for (const [index, [, kind, text]] of cases.entries()) {
      await expect(media.insert(`${origin}/${index}`)).rejects.toMatchObject(failureOf(kind, text));
      expect(await media.drive.getAll()).toMatchObject({
        State: 'Empty',
        LastError: expect.stringContaining(text),
      });
      expect(media.files()).toEqual([]);
    }

    await media.insert(await serveIso());
    expect(await media.drive.getAll()).toMatchObject({ State: 'Inserted', LastError: '' });
  });

  test('ends when the server falls silent, before or within the content', async () => {
    const media = await start('stallTimeoutMs: 100');
    const origin = await serve(({ url }, response) => url === '/within' && response.write('x'));

    for (const path of ['/before', '/within']) {
      await expect(media.insert(origin + path)).rejects.toMatchObject(
        failureOf(TransferFailed, 'nothing came for 100 ms'),
      );
    }
  });

  test('leaves the reserve of disk space alone', async () => {
    const media = await start('reserveMiB: 1000000000');
    await expect(media.insert(await serveIso())).rejects.toMatchObject(
      failureOf(ImageTooLarge, '0 MiB that the BMC has free'),
    );
  });

  test('verifies the certificate unless told not to', async () => {
    const media = await start();
    const origin = await serve((_, response) => response.end(ISO), await makeCertificate());

    await expect(media.insert(origin)).rejects.toMatchObject(
      failureOf(TransferFailed, 'self-signed'),
    );
    await media.insert(origin, { verifyCertificate: false });
    expect(media.hostReads()).toEqual(ISO);
  });

  test('gives credentials to the named server alone, and shows or stores them nowhere', async () => {
    const media = await start();
    const seen: unknown[] = [];
    const mirror = await serve(({ headers }, response) => {
      seen.push(headers.authorization);
      response.end(ISO);
    });
    const origin = await serve(({ url, headers }, response) => {
      seen.push(headers.authorization);
      redirect(response, url === '/a.iso' ? '/moved' : mirror);
    });

    for (const [url, request] of [
      [origin, { userName: 'kim', password: 's3cr@t' }],
      [origin.replace('//', '//kim:s3cr%40t@'), {}],
    ] as const) {
      await media.insert(`${url}/a.iso`, request);
      expect(seen.splice(0)).toEqual([
        'Basic a2ltOnMzY3JAdA==',
        'Basic a2ltOnMzY3JAdA==',
        undefined,
      ]);
      expect(await media.drive.get('Image')).toBe(`${origin}/a.iso`);
      expect(readFileSync(join(media.folder, 'medium.json'), 'utf8')).not.toMatch(/s3cr|a2lt/);
      await media.drive.call('Eject');
    }
    expect(media.rig.logged.join('')).not.toMatch(/s3cr|a2lt/);
  });
});

describe('a URL', () => {
  const read = (url: string) =>
    remoteSource({ url, userName: '', password: '', verifyCertificate: true });

  test.each([
    '',
    '/tmp/a.iso',
    'file:///tmp/a.iso',
    'nfs://host/a.iso',
    `http://host/${'a'.repeat(4096)}`,
  ])('is refused unless it is HTTP, and short enough (%#)', (url) => {
    expect(() => read(url)).toThrow('must be an HTTP or HTTPS URL');
  });

  test('is shown as it was written, and names the medium', () => {
    const { image } = read('HTTP://Images.example:80/isos/my%20os.iso?token=1');
    expect(image).toBe('HTTP://Images.example:80/isos/my%20os.iso?token=1');
    expect(imageName(image)).toBe('my os.iso');
  });

  test('of any form gives plain text without the password, or is refused', () => {
    const piece = fc.oneof(
      fc.string({ unit: 'binary' }),
      fc.constantFrom('%00', '%ff', '/', '?', '#'),
    );
    const text = fc.array(piece, { maxLength: 4 }).map((pieces) => pieces.join(''));

    fc.assert(
      fc.property(
        fc.constantFrom('http://kim:s3cret@host/', 'https://', ''),
        text,
        (start, rest) => {
          let image: string;
          try {
            ({ image } = read(start + rest));
          } catch (error) {
            return void expect(InvalidArgument.is(error)).toBe(true);
          }
          expect(image).toMatch(/^[!-~]+$/);
          expect(image).not.toContain('s3cret');
          expect(imageName(image)).not.toContain('\0');
        },
      ),
    );
  });
});
