import { join } from 'node:path';
import { ConfigError } from '@pilotlight/service/config';
import { binary, run, tempDir } from '@pilotlight/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { loadGroups } from '../src/config/check.ts';
import { ledStates } from '../src/model.ts';
import { identify } from '../src/physical/sysfs.ts';

const fileOf = (content: string | Uint8Array, name = 'leds.yaml') =>
  join(tempDir({ [name]: content }), name);
const load = async (content: string | Uint8Array, name?: string) =>
  (await loadGroups(fileOf(content, name))).value;

const YAML = `BmcBooted:
  front-panel: &slow
    Action: Blink
    Frequency: 2000
power_on:
Fault:
  Amber:
    <<: *slow
    DutyOn: 25
  white: { Action: On }
  dark:
`;

const JSON_FORM = JSON.stringify(
  {
    leds: [
      { group: 'Alarm', Priority: 2, members: [{ Name: 'Amber', Action: 'Off' }] },
      { group: 'notice', Priority: 1, members: [{ Name: 'Amber', Action: 'Blink', Period: 500 }] },
    ],
  },
  null,
  1,
);

describe('a group file', () => {
  test('in YAML has snake-cased names, empty groups, anchors and defaults', async () => {
    expect(await load(YAML)).toMatchObject([
      {
        name: 'bmc_booted',
        members: [{ led: 'front_panel', action: 'Blink', periodMs: 2000, dutyOn: 50 }],
      },
      { name: 'power_on', members: [] },
      {
        name: 'fault',
        members: [
          { led: 'amber', action: 'Blink', periodMs: 2000, dutyOn: 25 },
          { led: 'white', action: 'On', priority: 'Blink' },
          { led: 'dark', action: 'Off' },
        ],
      },
    ]);
  });

  test('in JSON keeps its names, and the group of highest priority wins', async () => {
    const groups = await load(JSON_FORM, 'leds.json');
    expect(ledStates(groups, () => true).get('Amber')?.action).toBe('Off');
    expect(ledStates(groups, (name) => name === 'notice').get('Amber')).toEqual({
      action: 'Blink',
      dutyOn: 50,
      periodMs: 500,
    });
  });

  test('gains the mandatory groups, with a warning', async () => {
    const { value, warnings } = await loadGroups(fileOf('{}', 'leds.json'));
    expect(value.map(({ name }) => name)).toEqual(['bmc_booted', 'power_on']);
    expect(warnings.join()).toContain('there is no group power_on');
  });

  test.each([
    [YAML, 'leds.yaml'],
    [JSON_FORM, 'leds.json'],
  ])('reads the same as Windows saves it (%#)', async (text, name) => {
    const windows = `\uFEFF${text.replaceAll('\n', '\r\n')}`;
    expect(await load(windows, name)).toEqual(await load(text, name));
    expect(await load(Buffer.from(windows, 'utf16le'), name)).toEqual(await load(text, name));
  });

  test.each([
    ['a:\n  x: {Priority: On}\nb:\n  x: {Priority: Blink}', /:4: .*x has priority On in a/],
    ['a:\n  Priority: 1\nb:\n  Priority: 1', /:4: .*a has priority 1 already/],
    ['a:\n  Priority: 1\nb:\n  x: {Action: On}', /:3: .*needs a Priority/],
    ['a:\n  Priority: 1\n  x: {Priority: On}', /:3: .*not both/],
    ['a:\n  x:\n    Action: Flash', /:3: a.x.Action/],
    ['a:\n  x:\n    DutyOn: 101', /:3: a.x.DutyOn/],
    ['PowerOn:\npower_on:', /:2: .*defined twice/],
    ['a/b:', /:1: .*letters, digits or underscores/],
    ['version: 2', /:1: version/],
  ])('is refused with its line: %j', async (text, reason) => {
    await expect(load(text)).rejects.toThrow(reason);
  });

  test('of any content gives groups that can be served, or a config error', async () => {
    const key = fc.constantFrom(
      'leds',
      'group',
      'members',
      'Name',
      'Action',
      'Priority',
      'a',
      '__proto__',
      'constructor',
      '',
    );
    const { value } = fc.letrec((tie) => ({
      value: fc.oneof(
        { maxDepth: 5 },
        fc.constantFrom('On', 'Blink', 'a', 'a b', 0, 1, -1, 0.5, null, true),
        fc.array(tie('value'), { maxLength: 2 }),
        fc.dictionary(key, tie('value'), { maxKeys: 3 }),
      ),
    }));
    const damaged = fc
      .tuple(fc.constantFrom(YAML, JSON_FORM), fc.nat(YAML.length), fc.string())
      .map(([text, at, noise]) => text.slice(0, at) + noise + text.slice(at + 2));

    await fc.assert(
      fc.asyncProperty(
        fc.oneof(
          value.map((any) => JSON.stringify(any)),
          damaged,
        ),
        async (text) => {
          const groups = await load(text).catch((error) => {
            expect(error).toBeInstanceOf(ConfigError);
            return [];
          });
          for (const { name, members } of groups) {
            for (const each of [name, ...members.map(({ led }) => led)])
              expect(each).toMatch(/^\w+$/);
          }
        },
      ),
    );
  });

  test('is printed by check, which warns of unknown keys and fails on a fault', async () => {
    const check = (text: string) =>
      run(binary('pilotlight-led-manager'), ['check', fileOf(text), '--json']);
    const [good, bad] = await Promise.all([check('a:\n  x: {Colour: red}'), check('a: 3')]);

    expect(good).toMatchObject({
      code: 0,
      stderr: expect.stringMatching(/leds.yaml:2: a.x.Colour/),
    });
    expect(JSON.parse(good.stdout).groups[0].members[0].led).toBe('x');
    expect(bad).toMatchObject({ code: 1, stderr: expect.stringMatching(/leds.yaml:1: a/) });
  });
});

test.each([
  ['front-panel:blue:identify', 'front_panel_identify_blue', 'Blue'],
  ['green:status', 'status_green', 'Green'],
  ['pca9552::fan0', 'pca9552_fan0', 'Unknown'],
  ['power', 'power', 'Unknown'],
])('the kernel LED %s is %s', (folder, name, colour) => {
  expect(identify(folder)).toEqual({ name, colour });
});
