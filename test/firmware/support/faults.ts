import { renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { tempDir } from '@pilotlight/testing';

/** Controls the flash of any process that is started with `env`. See faulty-flash.mjs. */
export function flashFaults() {
  const file = join(tempDir({ 'faults.json': '{}' }), 'faults.json');
  const hook = new URL('faulty-flash.mjs', import.meta.url);

  return {
    env: { FLASH_FAULTS: file, NODE_OPTIONS: `--import=${hook}` },
    set(faults) {
      writeFileSync(`${file}.new`, JSON.stringify(faults));
      renameSync(`${file}.new`, file);
    },
  };
}
