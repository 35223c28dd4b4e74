import { createPublicKey, getHashes, type KeyObject } from 'node:crypto';
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { PUBLIC_KEY_FILE } from '@pilotlight/firmware/archive-names';
import { type ServiceContext, UserError, unlessMissing } from '@pilotlight/service';
import { readEnvFile, readTextFile } from '@pilotlight/service/config/text';

/** OpenBMC's place for keys, and its like in the board's folder. */
export const keyParents = ({ paths, board }: ServiceContext): string[] => [
  paths.onMachine('/etc/activationdata'),
  board.path('activationdata'),
];

export interface TrustedKey {
  key: KeyObject;
  hashType: string;
}

export const isKnownHash = (name: string): boolean =>
  getHashes().some((known) => known.toLowerCase() === name.toLowerCase());

/** The folder of each key type. Even one that is damaged makes signatures required. */
export async function keyFolders(parents: readonly string[]): Promise<string[]> {
  const lists = parents.map(async (parent) => {
    const names = (await unlessMissing(readdir(parent))) ?? [];
    return names.filter((name) => !name.startsWith('.')).map((name) => join(parent, name));
  });
  return (await Promise.all(lists)).flat();
}

export async function readTrustedKey(folder: string): Promise<TrustedKey> {
  const hashFile = join(folder, 'hashfunc');
  const hashType = (await readEnvFile(hashFile)).find(({ key }) => key === 'HashType')?.value;
  if (!hashType || !isKnownHash(hashType)) {
    throw new UserError(`${hashFile}: expected a line such as HashType=RSA-SHA256`);
  }

  const keyFile = join(folder, PUBLIC_KEY_FILE);
  const pem = await readTextFile(keyFile);
  try {
    return { key: createPublicKey(pem), hashType };
  } catch {
    throw new UserError(`${keyFile}: not a public key in PEM form`);
  }
}
