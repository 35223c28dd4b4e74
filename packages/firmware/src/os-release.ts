import { existsSync } from 'node:fs';
import type { ServicePaths } from '@pilotlight/service';
import { readEnvFile } from '@pilotlight/service/config/text';

export const OS_RELEASE_FILE = '/etc/os-release';

/** What the running system says about itself. */
export interface OsRelease {
  version?: string;
  extendedVersion?: string;
  machine?: string;
}

const KEYS = {
  version: 'VERSION_ID',
  extendedVersion: 'EXTENDED_VERSION',
  machine: 'OPENBMC_TARGET_MACHINE',
} as const;

export async function readOsRelease(paths: ServicePaths): Promise<OsRelease> {
  const file = paths.onMachine(OS_RELEASE_FILE);
  const entries = existsSync(file) ? await readEnvFile(file) : [];

  return Object.fromEntries(
    Object.entries(KEYS).map(([field, name]) => [
      field,
      entries.findLast(({ key }) => key === name)?.value || undefined,
    ]),
  );
}

export function formatOsRelease(release: OsRelease): string {
  const lines = Object.entries(KEYS).flatMap(([field, name]) => {
    const value = release[field as keyof OsRelease];
    return value === undefined ? [] : [`${name}="${value.replace(/["\\$`]/g, '\\$&')}"\n`];
  });
  return `ID=pilotlight\n${lines.join('')}`;
}
