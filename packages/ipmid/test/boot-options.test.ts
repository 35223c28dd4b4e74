import { BOOT_PATH, BootOverride, BootSource, bootChanges } from '@pilotlight/interfaces/control';
import settings from '@pilotlight/settings';
import { describe, expect, test } from 'vitest';
import { playState, startBench } from './bench.ts';

const GET_FLAGS = '00 09 05 00 00';
const zeros = (count: number) => Array(count).fill('00').join(' ');

describe('boot flags', () => {
  test('are kept in the settings, and have the eight bytes that petitboot expects', async () => {
    const { ask, rig, restart } = await startBench([settings]);
    expect(await ask(GET_FLAGS)).toBe('00 01 05 20 00 00 00 00');

    expect(await ask('00 08 05 80 14 00 00 00')).toBe('00');
    await restart();
    expect(await ask(GET_FLAGS)).toBe('00 01 05 80 14 00 00 00');

    const source = rig.mapper.client(BootSource, BOOT_PATH);
    expect(await source.get('BootSource')).toBe('ExternalMedia');
    await source.set('BootSource', 'Network');
    expect(await ask(GET_FLAGS)).toBe('00 01 05 80 04 00 00 00');

    // How petitboot clears a one-time override.
    expect(await ask('00 08 05 80 00 00 00 00')).toBe('00');
    expect(await source.get('BootSource')).toBe('Default');
  });

  test('leave nothing of an earlier choice, on any channel', async () => {
    const { ask, channel } = await startBench([settings]);
    const [host, lan] = [await channel('kcs3'), await channel('eth0')];

    await ask('00 08 05 c0 14 02 00 00');
    await ask('00 08 05 80 18 00 00 00', { via: lan, privilege: 3 });
    expect(await ask(GET_FLAGS, { via: host })).toBe('00 01 05 80 18 00 00 00');
    expect(await ask(GET_FLAGS, { via: lan, privilege: 3 })).toBe('00 01 05 80 18 00 00 00');
  });

  test('are found through the mapper, whatever the service is called', async () => {
    const { ask, rig } = await startBench();
    expect([await ask(GET_FLAGS), await ask('00 08 05 80 04 00 00 00')]).toEqual(['ff', 'ff']);

    const flags = { BootMode: 'Safe', BootSource: 'Default', BootType: 'Legacy' } as const;
    const Read = () => ({
      ...flags,
      Enabled: true,
      OneTime: true,
      CMOSClear: false,
      OtherFlags: 0,
    });
    await rig.peer('com.example.Settings', (bus) =>
      bus.serve(BOOT_PATH, BootOverride, { methods: { Read, Apply() {} } }),
    );
    expect(await ask(GET_FLAGS)).toBe('00 01 05 80 0c 00 00 00');
  });
});

describe('a one-time override', () => {
  async function chooseNetwork(...before: string[]) {
    const bench = await startBench([settings]);
    const state = await playState(bench.rig);
    for (const request of [...before, '00 08 05 80 04 00 00 00']) await bench.read(request);

    /** The first flag byte after a minute. Each question lets the timer's own calls go first. */
    async function afterAMinute() {
      bench.clock.advance(60_000);
      for (let step = 0; step < 4; step++) await bench.ask('00 08 01 00');
      return (await bench.read(GET_FLAGS))[2];
    }
    return { ...bench, state, afterAMinute };
  }

  test('lapses if the host does not start within a minute', async () => {
    const { ask, clock } = await chooseNetwork();
    clock.advance(59_999);
    expect(clock.pending).toBe(1);
    clock.advance(1);
    await expect.poll(() => ask(GET_FLAGS)).toBe('00 01 05 00 04 00 00 00');
  });

  test('stays once parameter 3 has turned that off', async () => {
    const { ask, afterAMinute } = await chooseNetwork('00 08 03 08');
    expect(await ask('00 09 03 00 00')).toBe('00 01 03 08');
    expect(await afterAMinute()).toBe(0x80);
  });

  test('stays if the host is started at another front door', async () => {
    const { state, clock, afterAMinute } = await chooseNetwork();
    state.host.update({ CurrentHostState: 'TransitioningToRunning' });
    await expect.poll(() => clock.pending).toBe(0);
    expect(await afterAMinute()).toBe(0x80);
  });

  test('does not take a later choice with it', async () => {
    const { rig, afterAMinute } = await chooseNetwork();
    const override = rig.mapper.client(BootOverride, BOOT_PATH);
    await override.call('Apply', bootChanges({ BootSource: 'Disk' }));
    expect(await afterAMinute()).toBe(0x80);
  });
});

test('the other parameters', async () => {
  const { ask, clock } = await startBench([settings]);
  const network = '80 21 70 62 21 00 01 06 04 02 00 00 00 00 01 00 01 c0 00 02 05 18 c0 00 02 01';

  for (const [request = '', response] of [
    ['00 08 00 01', '00'],
    ['00 08 00 01', '81'],
    ['00 09 00 00 00', '00 01 00 01'],
    ['00 08 00 02', '00'],
    ['00 08 00 00', '00'],
    ['00 08 00 03', 'cc'],

    ['00 08 01 7f', '00'],
    ['00 09 01 00 00', '00 01 01 7f'],
    ['00 08 04 03 1f', '00'],
    ['00 08 04 01 00', '00'],
    ['00 09 04 00 00', '00 01 04 00 02'],
    ['00 08 06 01 02 03 04 05 06 07 08 09', '00'],
    ['00 09 06 00 00', '00 01 06 01 02 03 04 05 06 07 08 09'],

    ['00 08 05 80 04 00 00', 'c7'],
    ['00 08 05 80 04 00 00 00 00 00 00', 'c7'],
    ['00 08 85 80 04 00 00 00', 'cc'],
    ['00 09 05', 'c7'],
    ['00 08 08 00', '80'],
    ['00 09 08 00 00', '80'],

    ['00 08 07 00 02 00 00 70 65', '00'],
    ['00 08 07 0f 41', '00'],
    ['00 09 07 00 00', `00 01 07 00 02 00 00 70 65 ${zeros(11)}`],
    ['00 09 07 0f 00', `00 01 07 0f 41 ${zeros(15)}`],
    ['00 09 07 10 00', 'c9'],
    [`00 08 07 10 ${zeros(16)}`, 'c9'],
    [`00 08 07 01 ${zeros(17)}`, 'c7'],
    [`00 08 07 00 ${zeros(16)}`, '00'],
    ['00 09 07 00 00', `00 01 07 00 ${zeros(16)}`],

    [`00 08 61 ${network}`, '00'],
    [`00 08 61 ${network.replace('70 62', '70 63')}`, 'cc'],
    [`00 08 61 ${network.replace('05 18', '05 21')}`, 'cc'],
    [`00 08 61 ${network.slice(0, -3)}`, 'c7'],
    ['00 09 61 00 00', `00 01 61 ${network}`],
    ['00 08 61 00', '00'],
    ['00 09 61 00 00', `00 01 61 ${zeros(50)}`],
  ]) {
    expect(await ask(request), request).toBe(response);
  }

  // A client that dies in the middle of its turn does not keep it.
  await ask('00 08 00 01');
  clock.advance(60_000);
  expect(await ask('00 08 00 01')).toBe('00');
});
