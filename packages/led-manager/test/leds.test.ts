import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { type Bus, childOf, type Served } from '@pilotlight/bus';
import { AssociationDefinitions } from '@pilotlight/interfaces/association';
import {
  LED_GROUPS_PATH,
  LedGroup,
  PHYSICAL_LEDS_PATH,
  PhysicalLed,
} from '@pilotlight/interfaces/led';
import { LOGGING_PATH, LOGGING_SERVICE, logEntryPath } from '@pilotlight/interfaces/logging';
import { CHASSIS_PATH, Chassis } from '@pilotlight/interfaces/state';
import { output, Rig, writeFiles } from '@pilotlight/testing';
import { describe, expect, test } from 'vitest';
import ledManager from '../src/index.ts';

const ATTRIBUTES = {
  brightness: '0',
  max_brightness: '255',
  trigger: '[none] timer',
  delay_on: '',
  delay_off: '',
};

const sysfsLed = (name: string) =>
  Object.fromEntries(
    Object.entries(ATTRIBUTES).map(([file, text]) => [`sys/class/leds/${name}/${file}`, text]),
  );

async function start(config: string, leds = ['a', 'b']) {
  const root = Object.assign({}, ...leds.map(sysfsLed));
  const rig = await Rig.start({ board: { 'leds.yaml': config }, root });
  let service = await rig.run(ledManager);
  const folder = join(rig.site.root, 'sys/class/leds');
  const group = (name: string) => rig.mapper.client(LedGroup, childOf(LED_GROUPS_PATH, name));

  return {
    rig,
    folder,
    group,
    set: (name: string, isAsserted: boolean) => group(name).set('Asserted', isAsserted),
    led: (name: string) => rig.mapper.client(PhysicalLed, childOf(PHYSICAL_LEDS_PATH, name)),
    /** What the kernel has been told. */
    shows(name: string) {
      const read = (file: string) => readFileSync(join(folder, name, file), 'utf8').trim();
      if (read('trigger') === 'timer') return `blink ${read('delay_on')}/${read('delay_off')}`;
      return `steady ${read('brightness')}`;
    },
    async restart(meanwhile = () => {}) {
      await service.stop();
      meanwhile();
      service = await rig.run(ledManager);
    },
  };
}

describe('a group', () => {
  test('sets its LEDs in sysfs, outlasts a reboot, and is undone', async () => {
    const leds = await start('g: {a: {Action: On}, b: {Action: Blink, Period: 400, DutyOn: 25}}');
    await leds.set('g', true);
    expect([leds.shows('a'), leds.shows('b')]).toEqual(['steady 255', 'blink 100/300']);
    expect(await leds.led('b').getAll()).toMatchObject({ State: 'Blink', DutyOn: 25, Period: 400 });

    await leds.restart(() =>
      writeFiles(leds.rig.site.root, { ...sysfsLed('a'), ...sysfsLed('b') }),
    );
    expect(await leds.group('g').get('Asserted')).toBe(true);
    expect([leds.shows('a'), leds.shows('b')]).toEqual(['steady 255', 'blink 100/300']);

    await leds.set('g', false);
    expect([leds.shows('a'), leds.shows('b')]).toEqual(['steady 0', 'steady 0']);
  });

  test("yields to the LED's priority in either order, and returns when its rival goes", async () => {
    const leds = await start(`
      lit: {a: {Action: On, Priority: On}, b: {Action: On, Priority: Blink}}
      blinking: {a: {Action: Blink, Priority: On}, b: {Action: Blink, Priority: Blink}}`);
    const alone = { lit: 'steady 255', blinking: 'blink 500/500' };

    for (const [first, second] of [
      ['lit', 'blinking'],
      ['blinking', 'lit'],
    ] as const) {
      await leds.set(first, true);
      await leds.set(second, true);
      expect([leds.shows('a'), leds.shows('b')]).toEqual([alone.lit, alone.blinking]);

      await leds.set(first, false);
      expect([leds.shows('a'), leds.shows('b')]).toEqual([alone[second], alone[second]]);
      await leds.set(second, false);
    }
  });

  test('is not asserted unless that is stored', async () => {
    const leds = await start('g: {a: {Action: On}}');
    writeFiles(leds.rig.site.stateDir, { 'led-manager': 'a file where the folder should be' });

    await expect(leds.set('g', true)).rejects.toThrow('Cannot save');
    expect([await leds.group('g').get('Asserted'), leds.shows('a')]).toEqual([false, 'steady 0']);
  });

  test('reaches an LED whose driver comes late, and one that another service has', async () => {
    const leds = await start(
      'g: {a: {Action: On}, late: {Action: On}, remote: {Action: Blink, Period: 300}}',
    );
    await leds.set('g', true);
    expect(leds.shows('a')).toBe('steady 255');

    writeFiles(leds.rig.site.root, sysfsLed('late'));
    const written: unknown[] = [];
    const note = (value: unknown) => written.push(value);
    await leds.rig.peer('org.example.Leds', (bus) =>
      bus.serve(childOf(PHYSICAL_LEDS_PATH, 'remote'), PhysicalLed, {
        values: { State: 'Off', DutyOn: 0, Period: 0, Color: 'Red' },
        setters: { State: note, DutyOn: note, Period: note },
      }),
    );
    await expect.poll(() => written.slice(0, 3)).toEqual([50, 300, 'Blink']);
    await expect.poll(() => leds.shows('late')).toBe('steady 255');
  });

  test('is worked by the command line', async () => {
    const leds = await start('g: {a: {Action: On}}');
    const cli = (...args: string[]) => leds.rig.cli('led-manager', ...args);

    expect(await cli('assert', 'g', 'typo')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('"typo"'),
    });
    expect(leds.shows('a')).toBe('steady 0');
    await output(cli('assert', 'g'));
    expect(await output(cli('list'))).toMatch(/^g +yes$.*^a +On$/ms);
  });
});

test('a physical LED refuses what it cannot show', async () => {
  const leds = await start('');
  await expect(leds.led('a').set('DutyOn', 101)).rejects.toThrow('percentage');

  rmSync(join(leds.folder, 'a', 'brightness'));
  await expect(leds.led('a').set('State', 'On')).rejects.toThrow('ENOENT');
  expect(await leds.led('a').get('State')).toBe('Off');
});

test('power_on follows the chassis, and no stored value lights it', async () => {
  const leds = await start('power_on: {a: {Action: On}}');
  await leds.set('power_on', true);
  await leds.restart();
  expect(leds.shows('a')).toBe('steady 0');

  let chassis!: Served<typeof Chassis>;
  await leds.rig.peer('org.example.State', (bus) => {
    chassis = bus.serve(CHASSIS_PATH, Chassis, {
      values: {
        RequestedPowerTransition: 'On',
        CurrentPowerState: 'On',
        CurrentPowerStatus: 'Good',
        LastStateChangeTime: 0n,
      },
    });
  });
  await expect.poll(() => leds.shows('a')).toBe('steady 255');
  chassis.update({ CurrentPowerState: 'Off' });
  await expect.poll(() => leds.shows('a')).toBe('steady 0');
});

test('a fault group is lit until the last callout of its part has gone', async () => {
  const leds = await start('cpu0_fault: {a: {Action: On}}\nfan0_fault: {b: {Action: On}}');
  const callOut = (bus: Bus, id: number, part: string) => {
    const endpoint = `/xyz/openbmc_project/inventory/system/${part}`;
    return bus.serve(logEntryPath(id), AssociationDefinitions, {
      values: { Associations: [{ forward: 'callout', reverse: 'fault', endpoint }] },
    });
  };
  const showing = () => [leds.shows('a'), leds.shows('b')];

  const log = await leds.rig.peer(LOGGING_SERVICE, (bus) => bus.addObjectManager(LOGGING_PATH));
  const [first, , third] = ['cpu0', 'cpu0', 'fan0'].map((part, index) =>
    callOut(log, index + 1, part),
  );
  await expect.poll(showing).toEqual(['steady 255', 'steady 255']);

  first?.update({ Associations: [] });
  third?.update({ Associations: [] });
  await expect.poll(showing).toEqual(['steady 255', 'steady 0']);

  // The log's absence mends nothing; its return without the entry does.
  await log.close();
  await expect.poll(() => leds.rig.bus.names.ownerOf(LOGGING_SERVICE)).toBeFalsy();
  await leds.set('fan0_fault', true);
  expect(showing()).toEqual(['steady 255', 'steady 255']);

  await leds.rig.peer(LOGGING_SERVICE, (bus) => bus.addObjectManager(LOGGING_PATH));
  await expect.poll(showing).toEqual(['steady 0', 'steady 255']);
});
