import { createPrivateKey, createPublicKey, createSign, type KeyObject } from 'node:crypto';
import { mkdtemp, readdir, readFile, rename, rm, stat, symlink, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import {
  BMC_IMAGE,
  coveredSignatures,
  DEFAULT_HASH_TYPE,
  FULL_SIGNATURE_FILE,
  HOST_IMAGE,
  isHostImage,
  PUBLIC_KEY_FILE,
  signatureOf,
} from '@pilotlight/firmware/archive-names';
import { chunksOf, readRange } from '@pilotlight/firmware/chunks';
import { formatManifest, MANIFEST_FILE, type Manifest } from '@pilotlight/firmware/manifest';
import { UserError } from '@pilotlight/service';
import { readTextFile } from '@pilotlight/service/config/text';
import { sweeping } from '@pilotlight/service/sweeping';
import { create } from 'tar/create';

const READ_BYTES = 64 * 1024;

export interface PackRequest {
  images: readonly string[];
  manifest: Manifest;
  /** A private key in PEM form. */
  keyFile: string | undefined;
  output: string;
}

/** A lone image gets the name that the updater looks for; several keep their own. */
function memberNames(images: readonly string[], { purpose }: Manifest): string[] {
  const names = images.map((image) => basename(image));
  const [only = '', ...more] = names;
  if (more.length === 0 && purpose === 'Host') return [isHostImage(only) ? only : HOST_IMAGE];
  if (more.length === 0 && (purpose === 'BMC' || purpose === 'System')) return [BMC_IMAGE];

  const taken = [MANIFEST_FILE, PUBLIC_KEY_FILE, 'image-full'];
  const clash = names.find(
    (name, index) => taken.includes(name) || name.endsWith('.sig') || names.indexOf(name) < index,
  );
  if (clash) throw new UserError(`An image cannot be called ${clash}: the name is taken`);
  return names;
}

async function readPrivateKey(file: string): Promise<KeyObject> {
  const pem = await readTextFile(file);
  try {
    const key = createPrivateKey(pem);
    if (key.asymmetricKeyType === 'rsa') return key;
  } catch {
    // OpenSSL's own message names neither the file nor the fault.
  }
  throw new UserError(`${file}: not an RSA private key in PEM form, without a passphrase`);
}

async function signAll(folder: string, key: KeyObject): Promise<void> {
  async function sign(name: string, chunks: AsyncIterable<Buffer> | Buffer[]): Promise<void> {
    const signer = createSign(DEFAULT_HASH_TYPE);
    for await (const chunk of chunks) signer.update(chunk);
    await writeFile(join(folder, name), signer.sign(key));
  }

  const publicKey = createPublicKey(key).export({ type: 'spki', format: 'pem' });
  await writeFile(join(folder, PUBLIC_KEY_FILE), publicKey);
  for (const name of await readdir(folder)) {
    await sign(signatureOf(name), chunksOf(join(folder, name)));
  }

  const covered = coveredSignatures(await readdir(folder));
  const signatures = await Promise.all(covered.map((name) => readFile(join(folder, name))));
  await sign(FULL_SIGNATURE_FILE, signatures);
}

/** Builds an archive, which is compressed if its name ends in `.gz` or `.tgz`. */
export async function pack({ images, manifest, keyFile, output }: PackRequest): Promise<void> {
  const key = keyFile === undefined ? undefined : await readPrivateKey(keyFile);
  const names = memberNames(images, manifest);
  for (const image of images) {
    const status = await stat(image);
    if (!status.isFile() || status.size === 0) throw new UserError(`${image}: empty, or no file`);
    if (resolve(image) === resolve(output)) throw new UserError(`${output} is one of the images`);

    const start = await readRange(image, { offset: 0, length: 64 });
    if (/^-----BEGIN .*PRIVATE KEY/.test(start.toString())) {
      throw new UserError(`${image} is a private key, not an image; sign with --key ${image}`);
    }
  }

  const folder = await mkdtemp(join(tmpdir(), 'pilotlight-pack-'));
  const draft = `${output}.${process.pid}.tmp`;
  try {
    const signing = key ? { hashType: DEFAULT_HASH_TYPE } : { keyType: undefined };
    await writeFile(join(folder, MANIFEST_FILE), formatManifest({ ...manifest, ...signing }));
    for (const [index, name] of names.entries()) {
      await symlink(resolve(images[index] ?? ''), join(folder, name));
    }
    if (key) await signAll(folder, key);

    // tar would read "@name" as an archive to copy from, and store a file's second name as a link.
    const members = (await readdir(folder)).sort().map((name) => name.replace(/^@/, './@'));
    const linkCache = Object.assign(new Map(), { get: () => undefined });
    const gzip = /\.t?gz$/i.test(output);
    const options = { cwd: folder, follow: true, portable: true, strict: true, linkCache, gzip };
    await writeFile(draft, sweeping(create({ ...options, maxReadSize: READ_BYTES }, members)));
    await rename(draft, output);
  } finally {
    await rm(folder, { recursive: true, force: true });
    await rm(draft, { force: true });
  }
}
