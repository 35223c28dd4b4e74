import { closeSync, openSync } from 'node:fs';
import { basename, join } from 'node:path';
import { createLog } from '@pilotlight/service';
import { defer, tempDir } from '@pilotlight/testing';
import { expect, test } from 'vitest';
import { watchDropFolder } from '../src/drop-folder.ts';
import { writeStatusOf } from '../src/open-files.ts';

test('a file is open while somebody can write to it, but not while it is only read', async () => {
  const file = join(tempDir({ image: '' }), 'image');
  const [reader, writer] = [openSync(file, 'r'), openSync(file, 'a')];
  defer(() => closeSync(reader));

  expect(await writeStatusOf(file)).toBe('open');
  closeSync(writer);
  expect(await writeStatusOf(file)).not.toBe('open');
});

test("an unseen writer's file is taken when it is whole, or has been left for 30 s", async () => {
  const [taken, read] = [[], []];
  let now = 0;
  let looks = 0;
  const after = (_ms, work) => {
    const timer = setTimeout(work, 1);
    return () => clearTimeout(timer);
  };

  const stop = await watchDropFolder({
    directory: tempDir({ whole: '', part: '', '.hidden': '' }),
    writeStatusOf: async () => ++looks && 'unknown',
    isWhole: async (file) => read.push(basename(file)) && basename(file) === 'whole',
    take: async (file) => taken.push(basename(file)),
    clock: { monotonic: () => now, after },
    log: createLog('silent'),
  });
  defer(stop);

  now = 29_000;
  await expect.poll(() => looks).toBeGreaterThan(10);
  await expect.poll(() => taken).toEqual(['whole']);

  now = 30_000;
  await expect.poll(() => taken).toEqual(['whole', 'part']);
  expect(read.sort()).toEqual(['part', 'whole']);
});
