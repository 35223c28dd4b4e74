import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { t, toVariant } from '@pilotlight/bus';
import { Enable, Uuid } from '@pilotlight/interfaces/common';
import {
  BOOT_PATH,
  BootMode,
  BootOverride,
  BootSource,
  bootChanges,
  oneTime,
  POWER_CAP_PATH,
  PowerCap,
  SETTINGS_PATH,
  SETTINGS_SERVICE,
  Settings,
  SYSTEM_GUID_PATH,
} from '@pilotlight/interfaces/control';
import { InvalidArgument, StorageFailure } from '@pilotlight/interfaces/errors';
import { Background, binary, cases, output, Rig, writeFiles } from '@pilotlight/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { SETTING_NAMES, SETTINGS } from '../src/catalog.ts';
import settings from '../src/index.ts';
import { current, withChanges } from '../src/values.ts';

async function start(stored?: string) {
  const rig = await Rig.start();
  const folder = join(rig.site.stateDir, 'settings');
  if (stored !== undefined) writeFiles(folder, { 'settings.json': stored });
  await rig.run(settings);

  const all = rig.bus.client(Settings, SETTINGS_SERVICE, SETTINGS_PATH);
  const override = rig.mapper.client(BootOverride, BOOT_PATH);
  const cap = rig.mapper.client(PowerCap, POWER_CAP_PATH);
  return { rig, folder, all, override, cap };
}

const invalid = { errorName: InvalidArgument.errorName };

test("the defaults are upstream's, and reading them writes nothing", async () => {
  const { rig, all, folder } = await start();
  expect(await all.call('List')).toMatchObject({
    'boot-source': 'Default',
    'boot-mode': 'Regular',
    'boot-type': 'EFI',
    'boot-override': 'false',
    'boot-once': 'false',
    'auto-reboot': 'true',
    'auto-reboot-once': 'true',
    'restore-policy': 'AlwaysOff',
    'restore-policy-once': 'None',
    'power-cap-watts': '0',
    'power-cap-enabled': 'false',
    'restriction-mode': 'None',
    'tpm-required': 'false',
  });

  const property = [SETTINGS_SERVICE, BOOT_PATH, BootSource.name, 'BootSource'];
  expect(await output(rig.busctl('get-property', ...property))).toBe(
    's "xyz.openbmc_project.Control.Boot.Source.Sources.Default"\n',
  );
  expect(existsSync(join(folder, 'settings.json'))).toBe(false);
});

describe('a bad value', () => {
  test('is refused, and takes the good ones of its change with it', async () => {
    const { rig, all, cap, override } = await start();
    const before = await all.call('List');

    await expect(cap.set('PowerCap', 65_536)).rejects.toMatchObject(invalid);
    for (const bad of [
      { 'boot-mode': 'Fast' },
      { colour: 'red' },
      { 'restriction-mode': 'Blocklist' },
    ]) {
      const changes = { 'boot-source': 'Disk', ...bad };
      await expect(all.call('Change', { changes })).rejects.toMatchObject(invalid);
    }
    for (const bad of [
      { Enabled: toVariant(t.string, 'yes') },
      { Red: toVariant(t.boolean, true) },
    ]) {
      const changes = { ...bootChanges({ BootSource: 'Disk' }).changes, ...bad };
      await expect(override.call('Apply', { changes })).rejects.toThrow();
    }
    const property = [SETTINGS_SERVICE, BOOT_PATH, BootSource.name, 'BootSource'];
    expect((await rig.busctl('set-property', ...property, 's', 'Floppy')).code).toBe(1);

    expect(await all.call('List')).toEqual(before);
  });

  test('never gets in, whatever the text', () => {
    const text = fc.oneof(fc.string(), fc.nat().map(String), fc.constantFrom('ON', 'disk', '0x1f'));
    fc.assert(
      fc.property(fc.constantFrom(...SETTING_NAMES), text, (name, given) => {
        const { kind } = SETTINGS[name];
        const value = kind.parse(given);
        const change = () => current(withChanges({}, { [name]: value }), name);

        if (kind.accepts(value)) expect(kind.fromBus(kind.toBus(change()))).toBe(value);
        else expect(change).toThrow(`${name}: expected`);
      }),
      cases(1000),
    );
  });
});

test('a change of several settings is signalled on each of their properties', async () => {
  const { rig, override } = await start();
  const once = await rig.mapper.follow(Enable, oneTime(BOOT_PATH));
  const source = await rig.mapper.follow(BootSource, BOOT_PATH);

  await override.call('Apply', bootChanges({ Enabled: true, OneTime: true, BootSource: 'Disk' }));
  expect([once.values, source.values]).toEqual([{ Enabled: true }, { BootSource: 'Disk' }]);
});

test('an older client sets a one-time override at boot/one_time', async () => {
  const { rig, override } = await start();
  const source = rig.mapper.client(BootSource, oneTime(BOOT_PATH));
  await override.call(
    'Apply',
    bootChanges({ Enabled: true, BootSource: 'Disk', BootMode: 'Safe' }),
  );
  expect(await source.get('BootSource')).toBe('Default');

  await source.set('BootSource', 'Network');
  await rig.mapper.client(BootMode, oneTime(BOOT_PATH)).set('BootMode', 'Regular');
  expect(await source.get('BootSource')).toBe('Network');
  expect(await override.call('Read')).toMatchObject({
    Enabled: true,
    OneTime: true,
    BootSource: 'Network',
    BootMode: 'Regular',
  });
});

describe('storage', () => {
  test('loses no acknowledged write, and tears no change, over SIGKILL', async () => {
    const rig = await Rig.start();
    const all = rig.bus.client(Settings, SETTINGS_SERVICE, SETTINGS_PATH);
    const guids = new Set<string>();
    let acknowledged = 0;

    for (const writes of [1, 5, 12, 0]) {
      const args = ['serve', '--state-dir', rig.site.stateDir];
      const env = { DBUS_SYSTEM_BUS_ADDRESS: rig.site.busAddress, PILOTLIGHT_ROOT: rig.site.root };
      const service = new Background(binary('pilotlight-settings'), args, { env });
      await service.until(() => service.stderr.includes('settings: Ready'));

      const values = await all.call('List');
      const found = Number(values['power-cap-watts']);
      expect(found).toBeGreaterThanOrEqual(acknowledged);
      expect(values['restore-delay-us']).toBe(String(found));
      guids.add(await rig.bus.client(Uuid, SETTINGS_SERVICE, SYSTEM_GUID_PATH).get('UUID'));

      // More writes are under way when the kill comes.
      const changes = Array.from({ length: writes + 5 }, async (_, index) => {
        const number = String(found + index + 1);
        const pair = { 'power-cap-watts': number, 'restore-delay-us': number };
        await all.call('Change', { changes: pair });
        acknowledged = Number(number);
        if (index === writes) service.child.kill('SIGKILL');
      });
      await Promise.allSettled([...changes, service.ended]);
    }
    expect([guids.size, acknowledged > 18]).toEqual([1, true]);
  });

  test('a write that cannot be stored is refused and not shown', async () => {
    const { folder, cap } = await start();
    rmSync(folder, { recursive: true });
    writeFileSync(folder, 'not a folder');

    await expect(cap.set('PowerCap', 300)).rejects.toMatchObject({
      errorName: StorageFailure.errorName,
    });
    expect(await cap.get('PowerCap')).toBe(0);
  });

  test.each(['', '{"version": 1, "da', '{"version": 1, "data": {"power-cap-watts": -1}}'])(
    'the file %j is set aside',
    async (stored) => {
      const { rig, cap } = await start(stored);
      expect(await cap.get('PowerCap')).toBe(0);
      expect(rig.logged.join('')).toContain('settings.json is damaged');
    },
  );

  test("a later release's setting is kept", async () => {
    const { folder, cap } = await start('{"version": 1, "data": {"fan-curve": "quiet"}}');
    await cap.set('PowerCap', 300);
    expect(JSON.parse(readFileSync(join(folder, 'settings.json'), 'utf8')).data).toEqual({
      'fan-curve': 'quiet',
      'power-cap-watts': 300,
    });
  });
});

test('the command line', async () => {
  const { rig, override } = await start();
  const cli = (...args: string[]) => rig.cli('settings', ...args);

  await output(cli('set', 'Restore-Policy=alwayson', 'power-cap-watts=450', 'auto-reboot=off'));
  await output(cli('boot', 'cdrom', '--persistent'));
  await output(cli('reset', 'auto-reboot'));
  expect(await override.call('Read')).toMatchObject({ Enabled: true, OneTime: false });

  const [list, one, bad] = await Promise.all([
    output(cli('list', '--json')),
    output(cli('get', 'restore-policy')),
    cli('set', 'power-cap-watts=lots'),
  ]);
  expect(JSON.parse(list)).toMatchObject({
    'boot-source': 'ExternalMedia',
    'power-cap-watts': 450,
    'auto-reboot': true,
  });
  expect(one).toBe('AlwaysOn\n');
  expect(bad).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('power-cap-watts: expected a whole number from 0 to 65535'),
  });
});
