import { gzipSync } from 'node:zlib';
import { cpioArchive } from '@pilotlight/guest-image';

/** A plugin with these files, and these lines of pb-plugin.conf changed. */
export function pluginArchive(files, changes = {}) {
  const values = {
    ABI: '1',
    ABI_MIN: '1',
    VENDOR: 'Example Storage',
    VENDOR_ID: 'example',
    NAME: 'RAID Setup',
    ID: 'raid',
    VERSION: '1.0',
    DATE: '2024-05-01',
    EXECUTABLES: '/usr/bin/raid-setup',
    ...changes,
  };
  const content = Object.entries(values)
    .map(([key, value]) => `PLUGIN_${key}='${value}'\n`)
    .join('');
  return gzipSync(cpioArchive({ 'etc/preboot-plugins/pb-plugin.conf': { content }, ...files }));
}
