// The small parsers. Those of the large formats are fuzzed in their own packages.

import { join } from 'node:path';
import { tempDir } from '@pilotlight/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseEnvironmentBlock } from '../../packages/bootloader/src/formats/grub/environment-block.ts';
import { scanVolume } from '../../packages/bootloader/src/formats/volume.ts';
import { parseNetworkSettings } from '../../packages/bootloader/src/loader/network-settings.ts';
import { parseOrder } from '../../packages/bootloader/src/loader/settings.ts';
import { parseManifest } from '../../packages/bootloader/src/plugins/manifest.ts';
import { parseLease } from '../../packages/bootloader/src/system/network.ts';
import { parseSignature } from '../../packages/bus/src/index.ts';
import { encodeMessage, MessageType } from '../../packages/bus/src/wire/message.ts';
import { Escapes } from '../../packages/console/src/escapes.ts';
import { blankImage, parsePartitions } from '../../packages/firmware/src/ffs.ts';
import { parseServer } from '../../packages/image-manager/src/tftp.ts';
import { decodeBootFlags, encodeBootFlags } from '../../packages/ipmi/src/boot-flags.ts';
import { octetsOf, parseCidr } from '../../packages/network/src/addresses.ts';
import { readSettings } from '../../packages/network/src/network-file.ts';
import { readEnvFile } from '../../packages/service/src/config/index.ts';
import { flag, parseFlags } from '../../packages/service/src/index.ts';
import { identify } from '../../packages/web/src/auth/credentials.ts';
import { asHttpError } from '../../packages/web/src/http/errors.ts';
import { fromJson } from '../../packages/web/src/rest/values.ts';

/** Enough to overflow a stack, and for a parser that is worse than linear to run out of time. */
const LARGE = 256 * 1024;

/** These are how JavaScript reports a parser's own mistakes, an overflowed stack included. */
const CRASHES = [TypeError, RangeError, ReferenceError, SyntaxError, URIError];

const MAC = '52:54:00:12:34:56';
const PLUGIN_KEYS = ['VENDOR_ID', 'ID', 'NAME', 'VENDOR', 'VERSION', 'DATE', 'EXECUTABLES'];
const FLAGS = { port: flag.string('', { short: 'p' }), level: flag.choice('', ['a', 'b']) };

/** For each: the pieces that its input is made of, and a use of it that may refuse but not crash. */
const TEXT_PARSERS = {
  'a D-Bus signature': [
    ['a', 'a{s', '}', '(', ')', 'v', 'y', 's'],
    (text) =>
      expect(
        parseSignature(text)
          .map((type) => type.signature)
          .join(''),
      ).toBe(text),
  ],
  'an address with its prefix': [
    ['192.0.2.1', '2001:db8', '::', ':', 'ffff', '.', '1', '%a', '/24', '/129'],
    (text) => expect([4, 16]).toContain(octetsOf(parseCidr(text)?.address ?? '::').length),
  ],
  "networkd's file": [
    [
      '[Network]\n',
      '[Address]\n',
      '[Route]\n',
      '[Link]\n',
      'Address=',
      'Gateway=',
      'MTUBytes=',
      'DNS=',
      '192.0.2.1',
      '/24',
      '::',
      '9',
      '\\',
      '[',
      ' ',
      '\n',
    ],
    (text) => expect(readSettings(text).MTU).toSatisfy(Number.isInteger),
  ],
  "a TFTP server's address": [
    ['[', ']', '::1', 'host', '.', ':', '69', '0'],
    (text) => expect(parseServer(text).port).toSatisfy((port) => port > 0 && port < 65_536),
  ],
  'an environment file': [
    ['A', '=', '"', "'", '\\', '#', '$', 'export ', ' ', '\r', '\n'],
    async (text) => {
      const entries = await readEnvFile(join(tempDir({ file: text }), 'file'));
      expect(entries.map(({ key }) => key)).not.toContain('');
    },
  ],
  "a service's flags": [
    ['--port', '--level', '-p', '--', '-', '=', 'a', '__proto__', '.', '\n'],
    (text) => expect(parseFlags(FLAGS, text.split('\n', 100)).level ?? 'a').toMatch(/^[ab]$/),
  ],
  "a request's credentials": [
    ['Basic ', 'Token ', 'SESSION=', 'sid=', '"', ';', ',', 'cm9vdDo', '=', '%', ' '],
    async (text) => {
      const nobody = { byToken: () => undefined, byPassword: async () => undefined };
      for (const header of ['authorization', 'cookie', 'sec-websocket-protocol']) {
        // Node refuses longer headers.
        expect(await identify({ [header]: text.slice(0, 16_384) }, nobody, '')).toBeUndefined();
      }
    },
  ],
  "GRUB's environment block": [
    ['a', '=', '\\', '#', '\n'],
    (text) =>
      expect(parseEnvironmentBlock(`# GRUB Environment Block\n${text}`).has('')).toBe(false),
  ],
  'a BLS entry': [
    [
      'title ',
      'linux ',
      'initrd ',
      'options ',
      'version ',
      'default ',
      '/a',
      '$a',
      '*',
      '~1',
      ' ',
      '\n',
    ],
    async (text) => {
      const { options } = await scanVolume({
        own: { name: 'sda1' },
        read: async (path) => (path.startsWith('/loader/') ? Buffer.from(text) : undefined),
        stat: async () => ({ isFolder: false, size: 1, modifiedMs: 0 }),
        list: async (path) => (path === '/loader/entries' ? ['a-1.conf', 'a-2.conf'] : []),
        find: async () => undefined,
      });
      expect(options.filter(({ name, kernel }) => !name || !kernel)).toEqual([]);
    },
  ],
  "the boot loader's network settings": [
    [`${MAC},dhcp`, `${MAC},static,`, 'dns,', '192.0.2.1', '/24', 'tftp://a', ',', ' '],
    (text) => expect(parseNetworkSettings(text).dns).not.toContain(''),
  ],
  'a boot order': [
    ['disk', 'any', 'uuid:', 'name:', `mac:${MAC}`, 'a', ' '],
    (text) => expect(parseOrder(text)).not.toContain(''),
  ],
  'a DHCP lease': [
    ['ip=', 'router=', 'dns=', 'bootfile=', '__proto__=', '192.0.2.1', '=', ' ', '\0'],
    (text) => expect(parseLease(text).address).toBeTypeOf('string'),
  ],
  "a plugin's manifest": [
    [
      `PLUGIN_ABI=1\n${PLUGIN_KEYS.map((key) => `PLUGIN_${key}=a\n`).join('')}`,
      'PLUGIN_EXECUTABLES=',
      '../',
      '"',
      ' ',
      '\n',
    ],
    (text) => expect(parseManifest(Buffer.from(text)).executables.join(' ')).not.toContain('/../'),
  ],
};

describe.each(Object.entries(TEXT_PARSERS))('%s', (_, [pieces, use]) => {
  /** Whether it was taken. */
  async function tryOut(text: string): Promise<boolean> {
    try {
      await use(text);
      return true;
    } catch (error) {
      const isCrash = error.name === 'AssertionError' || CRASHES.includes(error.constructor);
      if (isCrash) throw error;
      return false;
    }
  }

  test('is read or refused, whatever it holds', async () => {
    const piece = fc.oneof(
      { arbitrary: fc.constantFrom(...pieces), weight: 9 },
      fc.string({ unit: 'binary' }),
    );
    const texts = fc.oneof(fc.array(piece, { maxLength: 4 }), fc.array(piece, { size: 'medium' }));
    let taken = 0;

    await fc.assert(
      fc.asyncProperty(texts, async (parts) => {
        if (await tryOut(parts.join(''))) taken++;
      }),
    );
    expect(taken).toBeGreaterThan(0);
  });

  test('is read or refused when one piece is repeated at length', async () => {
    for (const piece of pieces) {
      const text = `${pieces[0]}${piece.repeat(LARGE / piece.length)}!`;
      await expect(tryOut(text)).resolves.toBeTypeOf('boolean');
    }
  });
});

test('any JSON is refused by REST, or is a value that D-Bus can carry', () => {
  const signature = fc.constantFrom(...'v v v av a{sv} a{yb} a{os} (sv) ay t d g o'.split(' '));
  const typed = fc.record({ type: fc.oneof(signature, fc.string()), data: fc.jsonValue() });
  const key = fc.oneof(fc.string({ unit: 'binary' }), fc.constantFrom('1', '/a', '\0'));
  const json = fc.oneof(
    fc.jsonValue(),
    typed,
    fc.dictionary(key, fc.oneof(fc.boolean(), fc.string())),
  );

  fc.assert(
    fc.property(signature, json, (signature, json) => {
      const header = { type: MessageType.SIGNAL, path: '/', interface: 'a.b', member: 'C' };
      try {
        const body = [fromJson(signature, json)];
        expect(encodeMessage({ ...header, signature, body }, 1).length).toBeGreaterThan(0);
      } catch (error) {
        expect(asHttpError(error)?.status, String(error)).toBe(400);
      }
    }),
    { examples: [['g', 'z']] },
  );
});

test("any words changed in a host's partition table give partitions or none", () => {
  const partition = { name: 'A', offset: 0x1000, length: 0x1000, hasEcc: true };
  const changes = fc.array(fc.record({ word: fc.nat(43), mask: fc.integer() }), { maxLength: 4 });

  fc.assert(
    fc.property(changes, fc.nat(400), (changes, length) => {
      const image = blankImage([partition]);
      // The checksum, which ends the header and the entry, is kept right.
      for (const { word, mask } of changes) {
        for (const at of [word, word < 12 ? 11 : 43]) {
          image.writeInt32BE(image.readInt32BE(at * 4) ^ mask, at * 4);
        }
      }
      const found = parsePartitions(image.subarray(0, length)) ?? [];
      expect(found.length).toBeLessThanOrEqual(length / 128);
    }),
  );
});

test('any boot flags mean the same once they have been written again', () => {
  fc.assert(
    fc.property(fc.uint8Array({ minLength: 5, maxLength: 5 }), (bytes) => {
      const override = decodeBootFlags(bytes);
      expect(decodeBootFlags(encodeBootFlags(override))).toEqual(override);
    }),
  );
});

test("the console's escapes are the same however the typing is cut", () => {
  const spelt = (...chunks) => {
    const escapes = new Escapes();
    return chunks.flatMap((chunk) => [...escapes.split(Buffer.from(chunk))]).join('');
  };
  const typing = fc.string({ unit: fc.constantFrom('~', '.', 'B', '?', '\r', 'a') });

  fc.assert(
    fc.property(typing, typing, (first, second) => {
      expect(spelt(first, second)).toBe(spelt(first + second));
    }),
  );
});
