import { implement } from '@pilotlight/bus';
import {
  LOGGING_PATH,
  LOGGING_SERVICE,
  LoggingCreate,
  logEntryPath,
} from '@pilotlight/interfaces/logging';
import {
  BootProgress,
  HOST_PATH,
  Host,
  POST_CODE_PATH,
  PostCode,
} from '@pilotlight/interfaces/state';
import { SYSTEMD_PATH, SYSTEMD_SERVICE, SystemdManager } from '@pilotlight/interfaces/systemd';
import {
  IpmiWatchdog,
  WATCHDOG_PATH,
  WATCHDOG_SERVICE,
  Watchdog,
  WatchdogExpiry,
} from '@pilotlight/interfaces/watchdog';
import { output, Rig } from '@pilotlight/testing';
import { describe, expect, test } from 'vitest';
import watchdog from '../src/index.ts';

const HOUR_MS = 3_600_000n;
const TIMED_BOOT = `TARGET=obmc-host-timeout@0.target\nTIMEOUT_IN_MSEC=${HOUR_MS}`;
const BARE = ['-p', WATCHDOG_PATH, '-s', WATCHDOG_SERVICE];

/** The watchdog among stand-ins for systemd, the event log and the host's state. */
async function start(config = '', args: string[] = []) {
  const rig = await Rig.start({ board: { 'watchdog/poweron': config } });
  const units: string[] = [];
  const events: Record<string, string>[] = [];
  const progress = implement(BootProgress, {
    values: { BootProgress: 'Unspecified', BootProgressLastUpdate: 0n },
  });
  const postCode = implement(PostCode, {
    values: { Value: { primary: Buffer.of(0), secondary: Buffer.of() } },
  });
  const host = implement(Host, {
    values: {
      CurrentHostState: 'Off',
      RequestedHostTransition: 'Off',
      AllowedHostTransitions: [],
      RestartCause: 'Unknown',
    },
    setters: { RestartCause() {} },
  });

  await rig.peer(SYSTEMD_SERVICE, (bus) =>
    bus.serve(SYSTEMD_PATH, SystemdManager, {
      methods: {
        StartUnit: ({ name }) => `/job/${units.push(name)}`,
        LoadUnit: () => '/',
        Subscribe() {},
      },
    }),
  );
  await rig.peer(LOGGING_SERVICE, (bus) => {
    bus.add(HOST_PATH, host, progress);
    bus.add(POST_CODE_PATH, postCode);
    bus.serve(LOGGING_PATH, LoggingCreate, {
      methods: { Create: ({ AdditionalData }) => logEntryPath(events.push(AdditionalData)) },
    });
  });
  let service = await rig.run(watchdog, args);
  const dog = rig.bus.client(Watchdog, WATCHDOG_SERVICE, WATCHDOG_PATH);

  return {
    rig,
    dog,
    host,
    progress,
    postCode,
    units,
    events,
    async powerOn() {
      host.update({ CurrentHostState: 'Running' });
      await expect.poll(() => dog.get('Enabled')).toBe(true);
    },
    async expire() {
      await dog.set('Enabled', true);
      await dog.set('TimeRemaining', 1n);
      await expect.poll(() => dog.get('Enabled')).toBe(false);
    },
    async restart(meanwhile = () => {}) {
      await service.stop();
      meanwhile();
      service = await rig.run(watchdog, args);
    },
  };
}

describe('a timeout', () => {
  test('starts the unit of its action, and is signalled and logged', async () => {
    const { rig, dog, host, units, events, powerOn, expire } = await start(TIMED_BOOT);
    const signalled: string[] = [];
    await rig.bus
      .client(WatchdogExpiry, WATCHDOG_SERVICE, WATCHDOG_PATH)
      .on('Timeout', ({ Action }) => signalled.push(Action));
    await powerOn();

    const actions = ['None', 'HardReset', 'PowerOff', 'PowerCycle'] as const;
    for (const [index, action] of actions.entries()) {
      await dog.set('ExpireAction', action);
      await expire();
      await expect.poll(() => units.length).toBe(index);
    }
    expect(units).toEqual([
      'obmc-host-force-warm-reboot@0.target',
      'obmc-chassis-hard-poweroff@0.target',
      'obmc-chassis-powercycle@0.target',
    ]);
    expect(signalled).toEqual(actions);
    await expect.poll(() => events.map(({ ACTION }) => ACTION)).toEqual(actions);
    expect(host.get('RestartCause')).toBe('WatchdogTimer');
  });

  test("sets its use's flag until that is cleared, and honours don't-log", async () => {
    const { rig, dog, events, expire } = await start();
    const ipmi = rig.bus.client(IpmiWatchdog, WATCHDOG_SERVICE, WATCHDOG_PATH);

    for (const [use, logs] of [
      ['OSLoad', false],
      ['SMSOS', true],
    ] as const) {
      await dog.set('CurrentTimerUse', use);
      await dog.set('LogTimeout', logs);
      await expire();
      expect(await dog.getAll()).toMatchObject({
        ExpiredTimerUse: use,
        LogTimeout: logs,
        TimeRemaining: 0n,
      });
    }
    await expect.poll(() => events).toMatchObject([{ TIMER_USE: 'SMSOS' }]);

    expect(await ipmi.get('ExpiredUses')).toEqual(['OSLoad', 'SMSOS']);
    await ipmi.call('ClearExpiredUses', { uses: ['OSLoad'] });
    expect(await ipmi.get('ExpiredUses')).toEqual(['SMSOS']);
  });

  test('never starts a host that is off', async () => {
    const { dog, units, expire } = await start();
    await expire();
    await dog.set('ExpireAction', 'PowerOff');
    await expire();
    await expect.poll(() => units).toEqual(['obmc-chassis-hard-poweroff@0.target']);
  });
});

describe('a boot', () => {
  test("that hangs starts the board's target", async () => {
    const { units, events, powerOn, expire } = await start(TIMED_BOOT);
    await powerOn();
    await expire();
    await expect.poll(() => units).toEqual(['obmc-host-timeout@0.target']);
    await expect.poll(() => events).toMatchObject([{ ACTION: 'Quiesce', TIMER_USE: 'BIOSFRB2' }]);
  });

  test('is excused where the host never reports, if the board says so', async () => {
    const { rig, host, units, events } = await start(
      'TARGET=a.target\nTIMEOUT_IN_MSEC=1\nSILENT_HOST=ignore',
    );
    host.update({ CurrentHostState: 'Running' });
    await expect.poll(() => rig.logged.join('')).toContain('no longer timed');
    expect([units, events]).toEqual([[], []]);
  });

  test('stays timed across a restart of the service, unless it ends meanwhile', async () => {
    const { dog, progress, powerOn, restart } = await start(TIMED_BOOT);
    await powerOn();
    await dog.set('TimeRemaining', HOUR_MS / 2n);

    await restart();
    expect(await dog.get('Enabled')).toBe(true);
    expect(await dog.get('TimeRemaining')).toBeLessThanOrEqual(HOUR_MS / 2n);

    progress.update({ BootProgress: 'MemoryInit' });
    await expect.poll(() => dog.get('TimeRemaining')).toBeGreaterThan(HOUR_MS / 2n);

    await restart(() => progress.update({ BootProgress: 'OSRunning' }));
    expect(await dog.get('Enabled')).toBe(false);
  });
});

describe('with flags', () => {
  test('it goes on after a timeout if told to, and is fed by POST codes', async () => {
    const { dog, postCode, units, expire } = await start('', [
      ...BARE,
      '-cw',
      '-t',
      'a.target',
      '-d',
      `${HOUR_MS}`,
    ]);
    await expire();
    await expect.poll(() => units).toEqual(['a.target']);

    await dog.call('ResetTimeRemaining', { EnableWatchdog: true });
    await dog.set('TimeRemaining', HOUR_MS / 2n);
    postCode.update({ Value: { primary: Buffer.of(0x42), secondary: Buffer.of() } });
    await expect.poll(() => dog.get('TimeRemaining')).toBeGreaterThan(HOUR_MS / 2n);
  });

  test('its process otherwise exits with 0', async () => {
    const { rig, units } = await start();
    const fallback = ['-e', '-f', 'PowerOff', '-i', '1', '-t', 'a.target'];
    await output(rig.cli('watchdog', 'serve', '-p', '/dog', '-s', 'org.example.Dog', ...fallback));
    expect(units).toEqual(['a.target']);
  });
});

test('the command line starts the timer, and does not pretend to ping a stopped one', async () => {
  const { rig, dog } = await start();
  expect(await rig.cli('watchdog', 'ping')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('stopped'),
  });

  await output(rig.cli('watchdog', 'start', '--interval', `${HOUR_MS}`, '--action', 'poweroff'));
  expect(await dog.getAll()).toMatchObject({
    Enabled: true,
    Interval: HOUR_MS,
    ExpireAction: 'PowerOff',
  });
});
