// The MANIFEST of an OpenBMC firmware archive: `key=value` lines.

import { createHash } from 'node:crypto';
import { join } from 'node:path';
import type { Infer } from '@pilotlight/bus';
import { ImageError, VersionPurpose } from '@pilotlight/interfaces/software';
import { errnoOf, messageOf } from '@pilotlight/service';
import { decodeText } from '@pilotlight/service/config/text';
import { readRange } from './chunks.ts';

export const MANIFEST_FILE = 'MANIFEST';

const MAX_MANIFEST_BYTES = 64 * 1024;

/** Both versions are kept in the boot environment, which is small. */
const MAX_VERSION_BYTES = 128;
const MAX_EXTENDED_VERSION_BYTES = 2048;

export type Purpose = Infer<typeof VersionPurpose>;

export const KNOWN_PURPOSES = VersionPurpose.members.filter((purpose) => purpose !== 'Unknown');

export interface Release {
  version: string;
  purpose: Purpose;
  extendedVersion?: string;
}

export interface Manifest extends Release {
  machineName?: string;
  compatibleNames: readonly string[];
  keyType?: string;
  hashType?: string;
}

const fault = (reason: string): Error =>
  ImageError.ManifestFileFailure(`${MANIFEST_FILE}: ${reason}`);

/** What `echo VERSION PURPOSE | sha512sum | cut -b 1-8` prints, given the purpose's full name. */
export function versionId({ version, purpose }: Release): string {
  const line = `${version} ${VersionPurpose.toWire(purpose)}\n`;
  return createHash('sha512').update(line).digest('hex').slice(0, 8);
}

function textOf(bytes: Buffer): string {
  if (bytes.length > MAX_MANIFEST_BYTES) throw fault(`larger than ${MAX_MANIFEST_BYTES} bytes`);
  try {
    return decodeText(bytes, MANIFEST_FILE);
  } catch (error) {
    throw ImageError.ManifestFileFailure(messageOf(error));
  }
}

function purposeOf(written: string): Purpose {
  const purpose = KNOWN_PURPOSES.find((name) => VersionPurpose.toWire(name) === written);
  if (purpose) return purpose;

  const known = `${VersionPurpose.prefix}.{${KNOWN_PURPOSES.join(',')}}`;
  throw fault(`unknown purpose ${JSON.stringify(written)}; expected ${known}`);
}

const unquoted = (text: string): string => text.trim().replace(/^"(.*)"$/s, '$1');

function entryOf(line: string): { key: string; value: string } {
  const [key = '', ...rest] = line.split('=');
  return { key: key.trim(), value: unquoted(rest.join('=')) };
}

/** Keys are case-sensitive and the first of two counts, as in OpenBMC. Throws ImageError. */
export function parseManifest(bytes: Buffer): Manifest {
  const entries = textOf(bytes).split('\n').map(entryOf);

  function all(key: string, maxBytes = MAX_VERSION_BYTES): string[] {
    const values = entries.filter((entry) => entry.key === key).map(({ value }) => value);
    for (const value of values) {
      if (Buffer.byteLength(value) > maxBytes)
        throw fault(`${key} is longer than ${maxBytes} bytes`);
      if (/\p{Cc}/u.test(value)) throw fault(`${key} has a control character`);
    }
    return values;
  }

  const optional = (key: string, maxBytes?: number): string | undefined =>
    all(key, maxBytes)[0] || undefined;

  function required(key: string): string {
    const value = optional(key);
    if (value === undefined) throw fault(`no ${key}; it needs a line "${key}=..."`);
    return value;
  }

  return {
    version: required('version'),
    purpose: purposeOf(required('purpose')),
    extendedVersion:
      optional('ExtendedVersion', MAX_EXTENDED_VERSION_BYTES) ??
      optional('extended_version', MAX_EXTENDED_VERSION_BYTES),
    machineName: optional('MachineName'),
    compatibleNames: all('CompatibleName'),
    keyType: optional('KeyType'),
    hashType: optional('HashType'),
  };
}

/** Throws ImageError for what `parseManifest` would refuse or misread. */
export function formatManifest(manifest: Manifest): Buffer {
  const entries = [
    ['purpose', VersionPurpose.toWire(manifest.purpose)],
    ['version', manifest.version],
    ['ExtendedVersion', manifest.extendedVersion],
    ['MachineName', manifest.machineName],
    ...manifest.compatibleNames.map((name) => ['CompatibleName', name]),
    ['KeyType', manifest.keyType],
    ['HashType', manifest.hashType],
  ].filter(([, value]) => value !== undefined);

  const broken = entries.find(([, value]) => /[\r\n]/.test(String(value)));
  if (broken) throw fault(`${broken[0]} has a line break`);

  const quoted = (value: string): string => (unquoted(value) === value ? value : `"${value}"`);
  const bytes = Buffer.from(
    entries.map(([key, value]) => `${key}=${quoted(String(value))}\n`).join(''),
  );
  parseManifest(bytes);
  return bytes;
}

/** The MANIFEST of an unpacked archive, as bytes, since those are what is signed. */
export async function readManifestBytes(folder: string): Promise<Buffer> {
  try {
    const range = { offset: 0, length: MAX_MANIFEST_BYTES + 1 };
    return await readRange(join(folder, MANIFEST_FILE), range);
  } catch (error) {
    if (errnoOf(error) !== 'ENOENT' && errnoOf(error) !== 'EISDIR') throw error;
    throw ImageError.ManifestFileFailure(`The archive has no ${MANIFEST_FILE} at its top level`);
  }
}
