// pb-plugin.conf, as the OpenPOWER plugin specification has it. It looks like shell but is not run.

import { posix } from 'node:path';
import { decodeText } from '@pilotlight/service/config';
import { words } from '../formats/scan.ts';

export const MANIFEST_PATH = '/etc/preboot-plugins/pb-plugin.conf';
const ABI = 1;

export interface Manifest {
  /** The vendor's id and the plugin's. Installing the same again replaces it. */
  id: string;
  name: string;
  vendor: string;
  version: string;
  date: string;
  /** Paths inside the plugin. */
  executables: string[];
}

export function parseManifest(bytes: Buffer): Manifest {
  const values = new Map<string, string>();
  for (const line of decodeText(bytes, MANIFEST_PATH).split('\n')) {
    const [, key, value = ''] = /^PLUGIN_(\w+)=(.*)$/.exec(line.trim()) ?? [];
    if (key) values.set(key, value.replace(/^(["'])(.*)\1$/, '$2'));
  }
  const required = (key: string): string => {
    const value = values.get(key)?.trim();
    if (!value) throw new Error(`pb-plugin.conf lacks PLUGIN_${key}`);
    return value;
  };

  const oldest = values.get('ABI_MIN') ?? required('ABI');
  if (Number(required('ABI')) !== ABI && !(Number(oldest) <= ABI)) {
    throw new Error(`it needs plugin ABI ${oldest}, and this loader has ${ABI}`);
  }
  return {
    id: `${required('VENDOR_ID')}/${required('ID')}`,
    name: required('NAME'),
    vendor: required('VENDOR'),
    version: required('VERSION'),
    date: required('DATE'),
    executables: words(required('EXECUTABLES')).map((path) => posix.resolve('/', path)),
  };
}
