import { readFileSync, writeFileSync } from 'node:fs';
import { demoBoardWith, output, TestBmc } from '@pilotlight/testing';
import { beforeAll, expect, test } from 'vitest';
import { makeKey, manifestOf, signed, tarOf } from './support/archives.ts';
import { Software } from './support/bench.ts';
import { put } from './support/whole-bmc.ts';

const MB = 1024 * 1024;
const IMAGE_BYTES = 256 * MB;
const MAX_GROWTH_MB = 40;

const megabytes = (pid, field) =>
  new RegExp(`${field}:\\s*(\\d+)`).exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1] / 1024;

/** Returns how to learn by how much a process's peak has since exceeded its present size. */
function watchMemory(pid) {
  const RESET_PEAK = '5';
  writeFileSync(`/proc/${pid}/clear_refs`, RESET_PEAK);
  const before = megabytes(pid, 'VmRSS');
  return () => megabytes(pid, 'VmHWM') - before;
}

let key;
let folder;

beforeAll(() => {
  key = makeKey();
  const image = Buffer.alloc(IMAGE_BYTES, 'firmware');
  folder = signed({ MANIFEST: manifestOf('v2'), 'image-bmc': image }, key);
});

// One process has the web server, the image manager and the updater, so the bound is on their sum.
test.each([
  ['plain', ''],
  ['gzip', "-I 'gzip -1'"],
])(
  'a signed 256 MB image in a %s archive costs under 40 MB, and IPMI answers',
  async (_kind, options) => {
    const bmc = await TestBmc.start({ args: ['--board', demoBoardWith(key.trust)] });
    const software = new Software(bmc);
    const archive = tarOf(folder, options);

    const growth = watchMemory(bmc.endpoints.pid);
    let isDone = false;
    const update = put(bmc, archive)
      .then(({ data: id }) => software.activate(id))
      .finally(() => {
        isDone = true;
      });

    let answers = 0;
    while (!isDone) {
      await output(bmc.ipmitool('mc', 'info'));
      if (!isDone) answers++;
    }

    expect(await update).toBe('Active');
    expect(growth()).toBeLessThan(MAX_GROWTH_MB);
    expect(answers).toBeGreaterThan(1);
  },
);
