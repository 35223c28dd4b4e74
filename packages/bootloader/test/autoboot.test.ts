import { describe, expect, test } from 'vitest';
import { startLoader } from './bench.ts';
import { MAC, mailboxAnswers } from './fake-machine.ts';

const flags = (bytes) => ({ answers: { '00 09 05 00 00': `01 05 ${bytes} 00 00 00` } });
const CLEAR_OVERRIDE = 'ipmi 00 08 05 80 00 00 00 00';

/** Which of a machine's five devices is booted. */
async function winner(prepare) {
  const bench = await startLoader(prepare);
  await bench.offerNetwork();
  await bench.plug('sr0', { type: 'optical' });
  await bench.plug('sdb1', { type: 'usb' });
  await bench.plug('sda2', { uuid: 'AB-12' });
  await bench.plug('vg-boot--lv', { aliases: ['vg/boot-lv', 'vg-boot-lv', 'boot-lv'] });
  return bench.pass(10);
}

describe('the countdown', () => {
  test('lasts ten seconds, and the BMC hears of the boot just before kexec', async () => {
    const { plug, pass, machine } = await startLoader();
    await plug('sda1');

    expect(await pass(9)).toBeUndefined();
    expect(await pass(1)).toBe('sda1');
    expect(machine.events.slice(-3)).toEqual([
      'load sda1: ',
      'ipmi 04 30 01 a9 00 40 00 00 00 00 00 00',
      'execute',
    ]);
  });

  test('takes a better option that comes in time, and is not made longer by it', async () => {
    const { plug, pass, offerNetwork } = await startLoader({
      stored: { 'petitboot,bootdevs': 'network disk' },
    });
    await plug('sda1');
    await pass(9);
    await offerNetwork();
    expect(await pass(1)).toBe('eth0');
  });

  test('does not wait for a slow device', async () => {
    const { plug, pass } = await startLoader({ stored: { 'petitboot,bootdevs': 'network disk' } });
    await plug('sda1');
    expect(await pass(10)).toBe('sda1');
  });

  test('leaves alone what is not a default, and starts when a default comes', async () => {
    const { plug, pass } = await startLoader({ stored: { 'petitboot,timeout': '2' } });
    await plug('sda1', {}, false);
    expect(await pass(60)).toBeUndefined();
    await plug('sdb1', { type: 'usb' });
    expect([await pass(1), await pass(1)]).toEqual([undefined, 'sdb1']);
  });

  test('forgets a device that is pulled out', async () => {
    const { plug, pass, machine } = await startLoader();
    await plug('sda1');
    await plug('sdb1');
    await machine.unplug('sda1');
    expect(await pass(10)).toBe('sdb1');
    expect(machine.events).toContain('release sda1');
  });

  test('stays cancelled, even if that was before any option came', async () => {
    const { plug, pass, loader } = await startLoader();
    loader.cancelAutoboot();
    await plug('sda1');
    expect(await pass(60)).toBeUndefined();
  });
});

test.each([
  [undefined, 'sda2'],
  ['any', 'eth0'],
  ['usb disk', 'sdb1'],
  ['optical', 'sr0'],
  ['uuid:ab-12 any', 'sda2'],
  ['name:sda2 any', 'sda2'],
  [`mac:${MAC} disk`, 'eth0'],
  ['name:eth0 disk', 'eth0'],
  ['name:vg-boot-lv any', 'vg-boot--lv'],
  ['uuid:absent usb', 'sdb1'],
  ['uuid:absent', undefined],
])('the order %j boots %s', async (order, expected) => {
  expect(await winner({ stored: order ? { 'petitboot,bootdevs': order } : {} })).toBe(expected);
});

describe('an IPMI override', () => {
  test.each([
    ['Network', '80 04', 'eth0'],
    ['CDROM', '80 14', 'sr0'],
    ['removable media', '80 3c', 'sdb1'],
    ['Setup', '80 18', undefined],
    ['Network, but not valid,', '00 04', 'sda2'],
    ['nothing', '80 00', 'sda2'],
  ])('for %s boots %s', async (_name, bytes, expected) => {
    expect(await winner(flags(bytes))).toBe(expected);
  });

  test('for Disk beats the order, which still chooses among the disks', async () => {
    const stored = { 'petitboot,bootdevs': 'network name:boot-lv' };
    expect(await winner({ ...flags('80 08'), stored })).toBe('vg-boot--lv');
  });

  test('counts where autoboot is off', async () => {
    const stored = { 'auto-boot?': 'false' };
    expect(await winner({ stored })).toBeUndefined();
    expect(await winner({ ...flags('80 04'), stored })).toBe('eth0');
  });

  test('is cleared if it is for one boot, and only then', async () => {
    expect((await startLoader(flags('80 18'))).machine.events).toContain(CLEAR_OVERRIDE);
    expect((await startLoader(flags('c0 18'))).machine.events).not.toContain(CLEAR_OVERRIDE);
  });

  test('for Safe sets up no device until a rescan, and never boots', async () => {
    const { plug, pass, machine, loader } = await startLoader(flags('c0 0c'));
    await plug('sda1');
    expect(machine.events).toEqual([]);

    await loader.rescan();
    await expect.poll(() => loader.catalog.defaults).toHaveLength(1);
    expect(machine.events.toSorted()).toEqual(['dhcp eth0', 'mount sda1 as a snapshot']);
    expect(await pass(60)).toBeUndefined();
  });

  test('of the network takes the place of DHCP, once', async () => {
    const body = '21 70 62 21 00 01 06 04 52 54 00 12 34 56 00 01 c0 00 02 09 18 c0 00 02 01';
    const { machine } = await startLoader({ answers: { '00 09 61 00 00': `01 61 80 ${body}` } });
    await expect
      .poll(() => machine.events)
      .toEqual([`ipmi 00 08 61${' 00'.repeat(26)}`, 'static eth0 192.0.2.9/24 192.0.2.1']);
  });
});

describe('the mailbox', () => {
  test.each([
    ['petitboot,bootdevs=uuid:absent-with-a-long-name optical disk', undefined, 'sr0'],
    ['petitboot,bootdevs=uuid:absent', undefined, undefined],
    ['petitboot,bootdevs=usb', '57 01 00', 'sda2'],
    ['petitboot,bootdevs=floppy', undefined, 'sda2'],
    ['something else', undefined, 'sda2'],
  ])('with %j from owner %s boots %s', async (text, owner, expected) => {
    expect(await winner({ answers: mailboxAnswers(text, owner) })).toBe(expected);
  });

  test('yields to an override', async () => {
    const answers = { ...mailboxAnswers('petitboot,bootdevs=usb'), ...flags('80 04').answers };
    expect(await winner({ answers })).toBe('eth0');
  });
});

test('a BMC that does not answer is reported, and keeps nothing from booting', async () => {
  const ipmi = () => Promise.reject(new Error('no answer'));
  const { plug, pass, log, machine } = await startLoader({ ipmi });
  await plug('sda1');
  await pass(10);

  expect(machine.events.at(-1)).toBe('execute');
  expect(log).toContain('Cannot ask the BMC for overrides: no answer');
});
