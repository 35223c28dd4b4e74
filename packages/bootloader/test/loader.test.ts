import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CHECKOUT, run, tempDir } from '@pilotlight/testing';
import { describe, expect, test } from 'vitest';
import { runShellCommand } from '../src/loader/shell-commands.ts';
import { startLoader } from './bench.ts';
import { MAC } from './fake-machine.ts';
import { grubenv } from './scanning.ts';

const shell = (loader, command, ...args) => runShellCommand(loader, { command, args, cwd: '/' });

describe('disks', () => {
  test('one that cannot be mounted is reported, and the others boot', async () => {
    const { plug, pass, log } = await startLoader();
    await plug('sda1', { folder: undefined });
    await plug('sdb1');
    expect(await pass(10)).toBe('sdb1');
    expect(log).toContain('[sda1] Cannot read it: bad superblock');
  });

  test('a config is read again when the device that it searches for appears', async () => {
    const { machine, loader, pass } = await startLoader();
    const config = 'menuentry a { search -u --set AB; linux /k ro; initrd /i /j; }';
    await machine.plug({ name: 'sda1', folder: tempDir({ 'grub.cfg': config }) });
    await machine.plug({ name: 'sda2', uuid: 'ab', folder: tempDir({ k: 'K', i: 'I', j: 'J' }) });

    await expect.poll(() => loader.bestDefault?.option.kernel).toBe('sda2:/k');
    await pass(10);
    expect(machine.events).toContain('load K + I + J: ro');
  });

  test('a missing kernel leaves the loader at its menu, and the BMC is told nothing', async () => {
    const { machine, loader, pass, log } = await startLoader();
    await machine.plug({ name: 'sda1', folder: tempDir({ 'kboot.conf': 'default=a\na=/gone' }) });
    await pass(10);

    expect(log.at(-1)).toBe('Cannot boot a: there is no /gone on sda1');
    expect(loader.isBooting).toBe(false);
    expect(machine.events.filter((event) => /ipmi|execute/.test(event))).toEqual([]);
  });

  test('snapshots can be turned off', async () => {
    const { plug, machine } = await startLoader({ stored: { 'petitboot,snapshots?': 'false' } });
    await plug('sda1');
    expect(machine.events).toContain('mount sda1');
  });

  test.each([
    [{}, grubenv('next_entry=a')],
    [{ 'petitboot,write?': 'true' }, grubenv('next_entry=')],
  ])('with the settings %j, save_env leaves the right block', async (stored, expected) => {
    const { machine, pass } = await startLoader({ stored });
    const folder = tempDir({
      'grub.cfg': 'load_env; next_entry=; save_env next_entry; menuentry a { linux /k; }',
      grubenv: grubenv('next_entry=a'),
      k: 'K',
    });
    await machine.plug({ name: 'sda1', folder });

    expect(await pass(10)).toBe('K');
    expect(readFileSync(join(folder, 'grubenv'), 'utf8')).toBe(expected);
  });

  test('pb-event syncs a mounted device and no other', async () => {
    const { plug, machine, loader } = await startLoader();
    await plug('sda2');
    await shell(loader, 'pb-event', 'sync@sda2');
    expect(machine.events.at(-1)).toBe('sync sda2');

    await expect(shell(loader, 'pb-event', 'sync@sdz')).rejects.toThrow('sdz is not a mounted');
    await expect(shell(loader, 'pb-event', 'add@sda2')).rejects.toThrow('usage');
  });
});

test('a boot can be cancelled while it downloads', async () => {
  const { machine, loader, offerNetwork, log } = await startLoader();
  await offerNetwork();
  const booting = loader.boot(loader.bestDefault);
  loader.cancelBoot();
  await booting;

  expect(log.at(-1)).toBe('Cannot boot os: it was cancelled');
  expect(machine.events).not.toContain('execute');
});

describe('settings', () => {
  test("stored ones go before the kernel's, and bad ones are reported", async () => {
    const { loader, log } = await startLoader({
      defaults: { 'petitboot,timeout': '3', 'petitboot,language': 'de', 'petitboot,typo': '1' },
      stored: { 'petitboot,timeout': 'soon', 'petitboot,language': 'fr_FR.utf8' },
    });
    expect([loader.settings.get('timeout'), loader.settings.get('language')]).toEqual([3, 'fr']);
    expect(log.slice(0, 2)).toEqual([
      'Ignored petitboot,typo: there is no such setting',
      'Ignored petitboot,timeout: expected 0 to 3600 seconds, not "soon"',
    ]);
  });

  test('nvram stores, prints and removes them', async () => {
    const { loader, machine } = await startLoader();
    await shell(loader, 'nvram', '--update-config', 'petitboot,snapshots?=false');
    expect(machine.stored).toEqual({ 'petitboot,snapshots?': 'false' });
    expect(await shell(loader, 'nvram', '--print-config=petitboot,snapshots?')).toEqual(['false']);

    await shell(loader, 'nvram', '--update-config', 'petitboot,snapshots?=');
    expect(await shell(loader, 'nvram', '--print-config')).toContain('petitboot,snapshots?=true');
  });

  test.each([
    ['auto-boot?=maybe', 'expected true or false'],
    ['petitboot,bootdevs=disk tape', '"tape" is not a type of device'],
    [`petitboot,network=${MAC},static,192.0.2.300/24`, 'is not an address'],
    ['petitboot,network=eth0,dhcp', 'is not a MAC address'],
    ['petitboot,language=it', 'expected one of en, de, es, fr, not "it"'],
    ['colour=red', 'no such setting'],
  ])('nvram refuses %s', async (change, reason) => {
    const { loader, machine } = await startLoader();
    await expect(shell(loader, 'nvram', '--update-config', change)).rejects.toThrow(reason);
    expect(machine.stored).toEqual({});
  });

  test('one that cannot be stored does not change', async () => {
    const nvram = { read: async () => ({}), write: () => Promise.reject(new Error('I/O error')) };
    const { loader } = await startLoader({ nvram });
    await expect(loader.configure({ 'petitboot,timeout': '1' })).rejects.toThrow('I/O error');
    expect(loader.settings.get('timeout')).toBe(10);
  });

  test('a static address takes effect at once, with its config URL', async () => {
    const served = { 'http://h/os/menu': 'default a\nlabel a\nkernel k\nipappend 1' };
    const { loader } = await startLoader({ served });
    await loader.configure({ 'petitboot,network': `${MAC},static,192.0.2.9/23,,http://h/os/menu` });

    await expect
      .poll(() => loader.bestDefault?.option)
      .toMatchObject({ kernel: 'http://h/os/k', args: 'ip=192.0.2.9::0.0.0.0:255.255.254.0' });
  });

  test('the default console goes to a kernel that is given none', async () => {
    const { plug, pass, machine } = await startLoader({ stored: { 'petitboot,console': 'ttyS1' } });
    await plug('sda1');
    await pass(10);
    expect(machine.events).toContain('load sda1: console=ttyS1');
  });
});

test('outside its image the loader refuses to start', async () => {
  const program = join(CHECKOUT, 'dist/share/bootloader/loader.cjs');
  // Should it ever go on, Node lets it neither write nor start a program.
  const permission = ['--permission', '--experimental-permission'].find((flag) =>
    process.allowedNodeEnvironmentFlags.has(flag),
  );
  const readable = [program, '/etc/pilotlight-bootloader'].map((path) => `--allow-fs-read=${path}`);

  expect(await run(process.execPath, [permission, ...readable, program])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('runs only when the init of its own image starts it'),
  });
});
