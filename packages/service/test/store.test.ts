import { mkdirSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { StorageFailure } from '@pilotlight/interfaces/errors';
import { tempDir } from '@pilotlight/testing';
import { expect, test } from 'vitest';
import * as z from 'zod';
import { Storage } from '../src/index.ts';

const FORMAT = {
  version: 2,
  schema: z.object({ count: z.number().int() }),
  migrations: { 1: (count) => ({ count }) },
};

async function open(files = {}, directory = tempDir(files)) {
  const problems = [];
  const storage = new Storage(directory, (problem) => problems.push(problem));
  return {
    directory,
    problems,
    storage,
    store: await storage.open('a.json', FORMAT, { count: 0 }),
  };
}

test('updates apply in order, and are on the disk when acknowledged', async () => {
  const { directory, store } = await open({}, join(tempDir(), 'not', 'yet'));

  await Promise.all(
    [1, 2, 3].map((digit) => store.update(({ count }) => ({ count: count * 10 + digit }))),
  );

  const file = join(directory, 'a.json');
  expect(JSON.parse(readFileSync(file, 'utf8'))).toEqual({ version: 2, data: { count: 123 } });
  expect(statSync(file).mode & 0o777).toBe(0o600);
});

test('opening, and an update that changes nothing, write nothing', async () => {
  const { directory, store } = await open();
  await store.update(() => ({ count: 0 }));
  expect(readdirSync(directory)).toEqual([]);
});

test('an earlier format is migrated', async () => {
  const { store } = await open({ 'a.json': '{"version":1,"data":7}' });
  expect(store.value).toEqual({ count: 7 });
});

test.each([
  ['', 'not valid JSON'],
  ['{"version":2,"data":{"secret', 'not valid JSON'],
  ['null', 'no format version'],
  ['{"version":0}', 'format 0 is unknown'],
  ['{"version":3,"data":{"count":1}}', 'from a later release'],
  ['{"version":2,"data":{"count":"x"}}', 'count: '],
  ['{"version":2,"data":{"count":1,"note":"\\u0000"}}', 'D-Bus cannot carry'],
])('%j is set aside whole and reported', async (content, reason) => {
  const { directory, problems, store } = await open({ 'a.json': content });

  expect(store.value).toEqual({ count: 0 });
  expect(problems).toEqual([
    { kind: 'damaged', file: join(directory, 'a.json'), reason: expect.stringContaining(reason) },
  ]);
  expect(readdirSync(directory).map((name) => readFileSync(join(directory, name), 'utf8'))).toEqual(
    [content],
  );
});

test('a write that fails is refused and changes nothing', async () => {
  const { directory, problems, store } = await open({ 'a.json': '{"version":1,"data":7}' });
  mkdirSync(join(directory, 'a.json.tmp'));

  await expect(store.update(() => ({ count: 8 }))).rejects.toSatisfy(StorageFailure.is);

  expect(store.value).toEqual({ count: 7 });
  expect(problems).toMatchObject([{ kind: 'unwritable' }]);
  expect((await open({}, directory)).store.value).toEqual({ count: 7 });
});

test('a value that could not be read back is not acknowledged', async () => {
  const { store } = await open();
  await expect(store.update(() => ({ count: Number.NaN }))).rejects.toThrow('count');
});

test('a folder of files can be listed and pruned', async () => {
  const { storage } = await open({ 'log/1.json.tmp': '' });
  await storage.write('log/1.json', FORMAT, { count: 1 });
  await storage.write('log/2.json', FORMAT, { count: 2 });
  await storage.remove('log/1.json');

  expect([await storage.list('log'), await storage.list('none')]).toEqual([['log/2.json'], []]);
});
