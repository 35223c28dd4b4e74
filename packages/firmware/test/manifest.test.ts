import { ImageError } from '@pilotlight/interfaces/software';
import { cases } from '@pilotlight/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatManifest, parseManifest, versionId } from '../src/manifest.ts';

const PURPOSE = 'purpose=xyz.openbmc_project.Software.Version.VersionPurpose.BMC';
const SAMPLE = `${PURPOSE}
version=2.14.0-dev-5-g1234
BuildId=20260101
ExtendedVersion=a=b, c
CompatibleName=com.example.One
CompatibleName=com.example.Two
KeyType=OpenBMC
HashType=RSA-SHA256
MachineName=demo
version=the second is ignored
`;

const parse = (text) => parseManifest(Buffer.from(text));

test.each([
  ['as a build writes it', Buffer.from(SAMPLE)],
  ['with CRLF and a BOM', Buffer.from(`\ufeff${SAMPLE.replaceAll('\n', '\r\n')}`)],
  ['in UTF-16', Buffer.from(`\ufeff${SAMPLE}`, 'utf16le')],
  ['with quotes', Buffer.from(SAMPLE.replace(/=(.*)/g, '="$1"'))],
  ['with spaces', Buffer.from(SAMPLE.replace(/^(\w+)=(.*)/gm, '  $1 = $2 '))],
])('a MANIFEST is read %s', (_how, bytes) => {
  expect(parseManifest(bytes)).toEqual({
    version: '2.14.0-dev-5-g1234',
    purpose: 'BMC',
    extendedVersion: 'a=b, c',
    compatibleNames: ['com.example.One', 'com.example.Two'],
    keyType: 'OpenBMC',
    hashType: 'RSA-SHA256',
    machineName: 'demo',
  });
});

test("OpenPOWER's name for the extended version is known", () => {
  expect(parse(`${PURPOSE}\nversion=1\nextended_version=skiboot-7`).extendedVersion).toBe(
    'skiboot-7',
  );
});

test.each([
  [PURPOSE, /no version/],
  [`${PURPOSE}\nVersion=1`, /no version/],
  ['version=1', /no purpose/],
  ['version=1\npurpose=BMC', /unknown purpose "BMC"; expected xyz/],
  [`${PURPOSE}\nversion=${'é'.repeat(65)}`, /longer than 128 bytes/],
  [`${PURPOSE}\nversion=1\u001b[2J`, /control character/],
  [`${PURPOSE}\nversion=1\nCompatibleName=a\u0001b`, /CompatibleName has a control character/],
  [`${SAMPLE}${'#\n'.repeat(40_000)}`, /larger than 65536 bytes/],
])('a faulty MANIFEST is refused by name (%#)', (text, reason) => {
  expect(() => parse(text)).toThrow(reason);
});

test('the id is what sha512sum makes of the version and its purpose', () => {
  expect(versionId({ version: 'v1.0', purpose: 'BMC' })).toBe('ea982b0c');
});

test('any bytes give a MANIFEST that can be written again, or a ManifestFileFailure', () => {
  const key = fc.constantFrom(
    'version',
    'purpose',
    'ExtendedVersion',
    'CompatibleName',
    'MachineName',
  );
  const value = fc.oneof(fc.string({ unit: 'binary' }), fc.stringMatching(/^[" =a\r]{0,6}$/));
  const lines = fc.array(fc.tuple(key, value).map((pair) => pair.join('=')));
  const plausible = lines.map((some) => Buffer.from([PURPOSE, ...some, 'version=1'].join('\n')));

  fc.assert(
    fc.property(fc.oneof(plausible, fc.uint8Array().map(Buffer.from)), (bytes) => {
      let manifest;
      try {
        manifest = parseManifest(bytes);
      } catch (error) {
        expect(ImageError.ManifestFileFailure.is(error)).toBe(true);
        return;
      }
      expect(parseManifest(formatManifest(manifest))).toEqual(manifest);
    }),
    cases(1000),
  );
});
