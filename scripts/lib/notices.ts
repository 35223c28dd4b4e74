import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { TOP } from './workspace.ts';

const PACKAGE_FOLDER = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/;
const LICENCE_FILE = /^(licen[cs]e|copying|notice)/i;

function noticeOf(directory: string): string {
  const { name, version, license, author } = JSON.parse(
    readFileSync(join(directory, 'package.json'), 'utf8'),
  );
  const texts = readdirSync(directory, { withFileTypes: true })
    .filter((entry) => entry.isFile() && LICENCE_FILE.test(entry.name))
    .map((entry) => readFileSync(join(directory, entry.name), 'utf8').trim());

  if (texts.length === 0) {
    if (!license) throw new Error(`${name} states no licence, so it cannot be shipped`);
    texts.push(
      `By ${author?.name ?? author ?? 'its authors'}. It ships no licence text of its own.`,
    );
  }
  return [`==== ${name} ${version} (${license ?? 'see below'})`, ...texts].join('\n\n');
}

/** The licences of the libraries that these bundled files belong to. */
export function thirdPartyNotices(bundledFiles: readonly string[]): string {
  const folders = bundledFiles.flatMap(
    (file) => PACKAGE_FOLDER.exec(resolve(TOP, file))?.[0] ?? [],
  );
  const notices = [...new Set(folders)].map(noticeOf).sort();

  return `${['Pilotlight includes these libraries.', ...notices].join('\n\n')}\n`;
}
