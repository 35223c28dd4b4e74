// PILOTLIGHT_TEST_KEEP_STATE=NAME keeps what this release writes, as fixtures/NAME.

import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { TestBmc } from '@pilotlight/testing';
import { expect, test } from 'vitest';
import { quickBoard, untilHostIs } from '../power/machine.ts';
import { copyOfState, FIXTURES, filesIn, furnish, RELEASES, survey } from './support/kept-state.ts';

/** Each kind of stored file, with the version of its format. */
function formatsIn(folder: string): string[] {
  const formats = filesIn(folder).map((name) => {
    const stored = name.endsWith('.json') && JSON.parse(readFileSync(join(folder, name), 'utf8'));
    return `${name.replace(/\d+\.json$/, 'N.json')} ${stored?.version ?? ''}`;
  });
  return [...new Set(formats)];
}

test.each(RELEASES)('the state folder of release %s opens whole', async (release) => {
  const stateDir = await copyOfState(release);
  const bmc = await TestBmc.start({
    stateDir,
    args: quickBoard(),
    env: { PILOTLIGHT_PASSWORD: '' },
  });
  // It was on, and its policy is to restore that.
  await untilHostIs(bmc, 'Running');

  const { events, ...kept } = JSON.parse(
    readFileSync(join(FIXTURES, release, 'survey.json'), 'utf8'),
  );
  expect(await survey(bmc)).toMatchObject({ ...kept, events: expect.arrayContaining(events) });
  expect(bmc.up.stderr).not.toMatch(/ (warn|error) /);
  expect(filesIn(stateDir).filter((name) => name.includes('damaged'))).toEqual([]);
});

test('the newest of them has every format that this release writes', async () => {
  const bmc = await TestBmc.start({ args: quickBoard() });
  await furnish(bmc);

  const name = process.env.PILOTLIGHT_TEST_KEEP_STATE;
  const told = name && (await survey(bmc));
  await bmc.up.stop();
  if (name) {
    cpSync(bmc.stateDir, join(FIXTURES, name, 'state'), { recursive: true });
    writeFileSync(join(FIXTURES, name, 'survey.json'), `${JSON.stringify(told, null, 2)}\n`);
  }

  const newest = join(FIXTURES, name ?? RELEASES.at(-1), 'state');
  expect(formatsIn(newest), 'keep a new fixture').toEqual(
    expect.arrayContaining(formatsIn(bmc.stateDir)),
  );
});
