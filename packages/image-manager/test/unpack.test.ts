import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { ImageError, MAX_IMAGE_BYTES } from '@pilotlight/interfaces/software';
import { cases, tempDir } from '@pilotlight/testing';
import fc from 'fast-check';
import { Header } from 'tar/header';
import { describe, expect, test } from 'vitest';
import { readArchive } from '../src/archive.ts';
import { isWhole, unpack } from '../src/unpack.ts';

const NEVER = new AbortController().signal;
const END = Buffer.alloc(1024);
const LONG = `${'folder/'.repeat(20)}image`;

const fileOf = (bytes) => join(tempDir({ archive: bytes }), 'archive');
const tar = (files, ...options) =>
  execFileSync('tar', [...options, '-c', '.'], { cwd: tempDir(files) });

function member(fields, content = '') {
  const block = Buffer.alloc(512 + Math.ceil(content.length / 512) * 512);
  new Header({ type: 'File', size: content.length, ...fields }).encode(block);
  block.write(content, 512);
  return block;
}

const archiveOf = (...members) => Buffer.concat([...members, END]);

/** Unpacks beside a neighbour, and returns all that is there afterwards. */
async function unpacked(bytes) {
  const parent = tempDir({ 'into/.keep': '' });
  await unpack(fileOf(bytes), join(parent, 'into'), NEVER).finally(() =>
    expect(readdirSync(parent)).toEqual(['into']),
  );
  return join(parent, 'into');
}

test.each(['gnu', 'pax', 'ustar'])(
  "GNU tar's %s format is read, long names too",
  async (format) => {
    const folder = await unpacked(
      tar({ MANIFEST: 'm', [LONG]: 'é'.repeat(999) }, `--format=${format}`),
    );
    expect(readFileSync(join(folder, 'MANIFEST'), 'utf8')).toBe('m');
    expect(readFileSync(join(folder, LONG), 'utf8')).toBe('é'.repeat(999));
  },
);

describe('an archive is refused', () => {
  const file = member({ path: 'a' }, 'text');
  const paxPath = member({ path: 'x', type: 'ExtendedHeader' }, '16 path=../evil\n');
  const many = Array.from({ length: 65 }, (_, index) => member({ path: `f${index}` }));
  const badSum = gzipSync(archiveOf(file));
  badSum[badSum.length - 6] ^= 1;

  test.each([
    [
      'a symbolic link',
      archiveOf(member({ path: 'a', type: 'SymbolicLink', linkpath: '..' })),
      /"a" is a link/,
    ],
    [
      'a hard link',
      archiveOf(file, member({ path: 'b', type: 'Link', linkpath: 'a' })),
      /"b" is a link/,
    ],
    ['a device', archiveOf(member({ path: 'a', type: 'BlockDevice' })), /is a device/],
    ['a pipe', archiveOf(member({ path: 'a', type: 'FIFO' })), /not a regular file/],
    ['a name above its folder', archiveOf(member({ path: 'a/../../evil' })), /outside its folder/],
    ['an absolute name', archiveOf(member({ path: '/evil' })), /outside its folder/],
    ['such a name in an extended header', archiveOf(paxPath, file), /outside its folder/],
    ['a name twice', archiveOf(file, file), /"a" twice/],
    ['too many members', archiveOf(...many), /more than 64 members/],
    [
      'too large a member',
      member({ path: 'a', size: MAX_IMAGE_BYTES + 1 }),
      /unpacks to more than/,
    ],
    ['endless zeros', gzipSync(Buffer.alloc(17 * 1024 * 1024)), /follow the archive's end/],
    ['no end mark', file, /cut off/],
    ['gzip data that is cut off', gzipSync(archiveOf(file)).subarray(0, -4), /cut off/],
    ['a wrong gzip checksum', badSum, /gzip data is damaged/],
    ['nothing in it', Buffer.alloc(0), /not a tar archive/],
  ])('with %s', async (_what, bytes, reason) => {
    await expect(unpacked(bytes)).rejects.toThrow(reason);
  });

  test('for its size before it is read', async () => {
    const huge = fileOf('');
    truncateSync(huge, MAX_IMAGE_BYTES + 1);
    await expect(unpack(huge, tempDir(), NEVER)).rejects.toThrow(/larger than 536870912 bytes/);
  });
});

test('an archive that is still being written is not whole, even if it has its length', async () => {
  const bytes = archiveOf(member({ path: 'a' }, 'x'.repeat(100_000)));
  const part = fileOf(bytes.subarray(0, 5000));

  expect(await isWhole(fileOf(bytes), NEVER)).toBe(true);
  expect(await isWhole(part, NEVER)).toBe(false);
  truncateSync(part, bytes.length);
  expect(await isWhole(part, NEVER)).toBe(false);
});

describe('damage gives files within the folder, or an ImageError', () => {
  const isImageError = (error) => Object.values(ImageError).some((kind) => kind.is(error));
  const pax = member({ path: 'x', type: 'ExtendedHeader' }, '15 path=folder\n');
  const long = member({ path: 'x', type: 'NextFileHasLongPath' }, LONG);
  const sample = archiveOf(
    pax,
    member({ path: 'a', type: 'Directory' }),
    long,
    member({ path: 'b' }, 'text'),
  );
  const HEADERS = [0, 1024, 1536, 2560];

  const byte = fc.oneof(
    fc.nat(255),
    fc.constantFrom(...Buffer.from('\0 ./0157LKxg\n=\x80\xff', 'latin1')),
  );
  const place = fc.oneof(
    fc.nat(sample.length - 1),
    // A header's name, size and type, and the start of what follows it.
    fc
      .tuple(
        fc.constantFrom(...HEADERS),
        fc.constantFrom(0, 1, 2, 124, 125, 133, 134, 156, 512, 513, 520, 521),
      )
      .map(([header, field]) => header + field),
  );

  /** With the checksums made right again, or little would get past them. */
  const damaged = fc.array(fc.tuple(place, byte), { maxLength: 8 }).map((edits) => {
    const bytes = Buffer.from(sample);
    for (const [at, value] of edits) bytes[at] = value;
    for (const at of HEADERS) {
      const header = bytes.subarray(at, at + 512).fill(' ', 148, 156);
      header.write(
        `${header
          .reduce((sum, one) => sum + one)
          .toString(8)
          .padStart(6, '0')}\0`,
        148,
      );
    }
    return bytes;
  });

  test('in tar headers', async () => {
    const outcomes = new Set();

    async function* inPieces(bytes, size) {
      for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
    }
    const property = fc.asyncProperty(
      damaged,
      fc.integer({ min: 100, max: 5000 }),
      async (bytes, size) => {
        const names = [];
        const error = await readArchive(inPieces(bytes, size), async (name, content) => {
          names.push(name);
          for await (const _piece of content);
        }).catch((thrown) => thrown);

        outcomes.add(error ? 'refused' : 'read');
        expect(!error || isImageError(error), String(error)).toBe(true);
        for (const name of names) expect(join('/folder', name)).toBe(`/folder/${name}`);
      },
    );

    await fc.assert(property, cases(2000));
    expect(outcomes.size).toBe(2);
  });

  test('in gzip data', async () => {
    const property = fc.asyncProperty(damaged, fc.nat(), fc.nat(255), async (bytes, at, flip) => {
      const zipped = gzipSync(bytes);
      zipped[at % zipped.length] ^= flip;
      await unpacked(zipped).catch((error) =>
        expect(isImageError(error), String(error)).toBe(true),
      );
    });
    await fc.assert(property);
  });
});
