// Firmware archives, made with tar and openssl as an OpenBMC build makes them.

import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { tempDir, writeFiles } from '@pilotlight/testing';

export const PURPOSE = 'xyz.openbmc_project.Software.Version.VersionPurpose';

export const sh = (script, cwd?) => execFileSync('sh', ['-ec', script], { cwd, stdio: 'pipe' });

/** Bytes that differ from seed to seed, and do not compress. */
export const imageOf = (seed, bytes = 5000) =>
  createHash('shake256', { outputLength: bytes }).update(seed).digest();

export const manifestOf = (version, purpose = 'BMC', more = '') =>
  `purpose=${PURPOSE}.${purpose}\nversion=${version}\n${more}`;

export const idOf = (version, purpose = 'BMC') =>
  sh(`echo ${version} ${PURPOSE}.${purpose} | sha512sum | cut -b 1-8`).toString().trim();

export function tarOf(folder, options = '') {
  const file = join(tempDir(), 'firmware.tar');
  sh(`tar ${options} -cf ${file} *`, folder);
  return file;
}

export const filesOf = (version, purpose = 'BMC', image = imageOf(version)) => ({
  MANIFEST: manifestOf(version, purpose),
  [purpose === 'Host' ? 'host.pnor' : 'image-bmc']: image,
});

export const archiveOf = (...args) => tarOf(tempDir(filesOf(...args)));

/** A private key's file, and the files by which a board trusts it. */
export function makeKey() {
  const folder = tempDir();
  sh('openssl genrsa -out key.pem 2048; openssl rsa -in key.pem -pubout -out publickey', folder);

  const publicKey = readFileSync(join(folder, 'publickey'));
  return {
    file: join(folder, 'key.pem'),
    publicKey,
    trust: {
      'activationdata/OpenBMC/publickey': publicKey,
      'activationdata/OpenBMC/hashfunc': 'HashType=RSA-SHA256\n',
    },
  };
}

/** A folder of these files and their signatures. */
export function signed(files, key) {
  const folder = tempDir(files);
  const images = readdirSync(folder).filter((name) => name !== 'MANIFEST');
  const names = [...images.sort(), 'MANIFEST', 'publickey'].join(' ');

  writeFiles(folder, { publickey: key.publicKey });
  sh(
    `for name in ${names}; do openssl dgst -sha256 -sign ${key.file} -out $name.sig $name; done
     for name in ${names}; do cat $name.sig; done |
       openssl dgst -sha256 -sign ${key.file} -out image-full.sig`,
    folder,
  );
  return folder;
}
