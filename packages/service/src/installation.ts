import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** Defined by the bundler; absent when tests run the sources. */
declare const PILOTLIGHT_BUNDLED: true | undefined;

const isBundled = typeof PILOTLIGHT_BUNDLED !== 'undefined';

/** The bundle's folder, whose code is all one level down, or else the checkout. */
const top = (): string => fileURLToPath(new URL(isBundled ? '..' : '../../..', import.meta.url));

/** A file from a package's `assets` folder, which the build ships as `share/<package>`. */
export function assetPath(packageName: string, ...parts: string[]): string {
  return isBundled
    ? join(top(), 'share', packageName, ...parts)
    : join(top(), 'packages', packageName, 'assets', ...parts);
}

export function productVersion(): string {
  return JSON.parse(readFileSync(join(top(), 'package.json'), 'utf8')).version;
}
