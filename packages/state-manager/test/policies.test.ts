import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { implement, StandardError } from '@pilotlight/bus';
import {
  POWER_BUTTON_PATH,
  PowerButton,
  RESET_BUTTON_PATH,
  ResetButton,
} from '@pilotlight/interfaces/buttons';
import {
  AUTO_REBOOT_PATH,
  oneTime,
  RESTORE_POLICY_PATH,
  RebootPolicy,
  RestorePolicy,
} from '@pilotlight/interfaces/control';
import { Unavailable } from '@pilotlight/interfaces/errors';
import { ErrorBlocksTransition } from '@pilotlight/interfaces/logging';
import {
  ActivationBlocksTransition,
  SoftwareVersion,
  versionPath,
} from '@pilotlight/interfaces/software';
import { HOST_PATH } from '@pilotlight/interfaces/state';
import { writeFiles } from '@pilotlight/testing';
import { describe, expect, test } from 'vitest';
import settings from '../../settings/src/index.ts';
import { type Bench, startBench } from './bench.ts';

async function startWithSettings() {
  const bench = await startBench();
  await bench.rig.run(settings);
  return bench;
}

const forgetBoot = ({ rig }: Bench) =>
  rmSync(join(rig.site.runDir, 'state-manager'), { recursive: true });

const losePower = (bench: Bench) =>
  bench.restart(() => {
    bench.set.good(false);
    forgetBoot(bench);
  });

async function activate({ rig }: Bench, id: string, Purpose: 'BMC' | 'Host') {
  const updater = await rig.peer(`org.example.${Purpose}Updater`, (bus) =>
    bus.add(
      versionPath(id),
      implement(SoftwareVersion, { values: { Version: '2', Purpose } }),
      implement(ActivationBlocksTransition, {}),
    ),
  );
  return () => updater.remove(versionPath(id), ActivationBlocksTransition);
}

describe('a restart', () => {
  test('leaves a running host alone, and keeps what is known of it', async () => {
    const bench = await startBench();
    await bench.boot();
    await bench.progress.set('BootProgress', 'OSRunning');
    await bench.os.set('OperatingSystemState', 'BootComplete');
    const { host, chassis, progress, os, attempts } = bench;
    const readAll = () =>
      Promise.all([host, chassis, progress, os, attempts].map((one) => one.getAll()));
    const before = await readAll();

    await bench.restart();
    expect(await readAll()).toEqual(before);
    await bench.restart(() => forgetBoot(bench));
    expect(await readAll()).toEqual(before);
    expect(bench.edges).toEqual([]);
  });

  test('goes on with a reboot that was acknowledged', async () => {
    const bench = await startBench();
    await bench.boot();
    await bench.host.set('RequestedHostTransition', 'Reboot');

    await bench.restart(() => bench.set.good(false));
    expect(await bench.settled()).toBe('Running');
    expect(bench.edges).toEqual(['enable 0', 'enable 1']);
  });

  test('with a damaged file still finds the host running', async () => {
    const bench = await startBench();
    await bench.boot();

    await bench.restart(() =>
      writeFiles(bench.rig.site.stateDir, { 'state-manager/power.json': '{' }),
    );
    expect(await bench.settled()).toBe('Running');
    expect(bench.edges).toEqual([]);
  });
});

test('lines that cannot be reached give no state, and take no request', async () => {
  const bench = await startBench();
  await bench.boot();

  bench.chip.setReachable(false);
  await expect.poll(() => bench.chassis.get('CurrentPowerStatus')).toBe('Undefined');
  const request = bench.chassis.set('RequestedPowerTransition', 'Off');
  await expect(request).rejects.toSatisfy(Unavailable.is);

  await bench.restart();
  expect(await bench.rig.mapper.has(HOST_PATH)).toBe(false);
  bench.chip.setReachable(true);
  await bench.rig.mapper.waitFor(HOST_PATH);
  expect(await bench.host.get('CurrentHostState')).toBe('Running');
});

describe('the restore policy', () => {
  test.each([
    ['AlwaysOn', false, 'PowerPolicyAlwaysOn'],
    ['Restore', true, 'PowerPolicyPreviousState'],
    ['Restore', false, undefined],
    ['AlwaysOff', true, undefined],
  ] as const)('%s for one time, the host having been on: %s', async (policy, wasOn, cause) => {
    const bench = await startWithSettings();
    const once = bench.rig.mapper.client(RestorePolicy, oneTime(RESTORE_POLICY_PATH));
    if (wasOn) await bench.boot();

    await bench.restart(async () => {
      await once.set('PowerRestorePolicy', policy);
      bench.set.good(false);
      forgetBoot(bench);
    });
    await expect.poll(() => once.get('PowerRestorePolicy')).toBe('None');
    expect(await bench.settled()).toBe(cause ? 'Running' : 'Off');
    if (cause) expect(await bench.host.get('RestartCause')).toBe(cause);
    await expect.poll(() => bench.events).toEqual(wasOn ? ['Blackout'] : []);
  });

  test('waits for its delay, which a restart of the service does not cancel', async () => {
    const bench = await startWithSettings();
    const policy = bench.rig.mapper.client(RestorePolicy, RESTORE_POLICY_PATH);
    await policy.set('PowerRestoreDelay', 3_600_000_000n);
    await policy.set('PowerRestorePolicy', 'AlwaysOn');

    await losePower(bench);
    expect(await bench.settled()).toBe('Off');
    await bench.restart(() => policy.set('PowerRestoreDelay', 1000n));
    await expect.poll(() => bench.host.get('CurrentHostState')).toBe('Running');
  });
});

describe('quiesce', () => {
  test('reboots while attempts remain, and a finished boot gives them back', async () => {
    const bench = await startWithSettings();
    await bench.boot();

    const outcomes = [];
    for (const target of ['host-timeout', 'host-quiesce', 'host-crash']) {
      await bench.runTarget(target);
      outcomes.push([await bench.settled(), await bench.attempts.get('AttemptsLeft')]);
    }
    expect(outcomes).toEqual([
      ['Running', 1],
      ['Running', 0],
      ['Quiesced', 0],
    ]);
    await expect.poll(() => bench.events).toEqual(['HostQuiesce']);

    await bench.restart();
    expect(await bench.settled()).toBe('Quiesced');
    await bench.host.set('RequestedHostTransition', 'Reboot');
    expect(await bench.settled()).toBe('Running');
    expect(await bench.attempts.get('AttemptsLeft')).toBe(2);
    await bench.os.set('OperatingSystemState', 'BootComplete');
    expect(await bench.attempts.get('AttemptsLeft')).toBe(3);
    expect(bench.softOffs).toBe(0);
  });

  test.each([
    [AUTO_REBOOT_PATH, false],
    [oneTime(AUTO_REBOOT_PATH), true],
  ])('after a crash is for good if %s forbids the reboot', async (path, afterwards) => {
    const bench = await startWithSettings();
    const policy = bench.rig.mapper.client(RebootPolicy, path);
    await policy.set('AutoReboot', false);
    await bench.boot();

    bench.set.fault(true);
    await expect.poll(() => bench.events).toEqual(['Crash', 'HostQuiesce']);
    expect(await bench.settled()).toBe('Quiesced');
    expect(bench.edges).toEqual([]);
    expect(await policy.get('AutoReboot')).toBe(afterwards);
  });
});

describe('what blocks a transition', () => {
  test("power-on waits for the host's firmware, not for the BMC's", async () => {
    const bench = await startBench();
    await activate(bench, 'b1', 'BMC');
    const finish = await activate(bench, 'a1', 'Host');

    await bench.host.set('RequestedHostTransition', 'On');
    await expect.poll(() => bench.activity.get('WaitingFor')).toBe('the activation of firmware a1');
    expect(await bench.host.get('CurrentHostState')).toBe('Off');
    expect(bench.edges).toEqual([]);

    finish();
    expect(await bench.settled()).toBe('Running');
  });

  test('power-on waits for a hardware error, until Off calls it off', async () => {
    const bench = await startBench();
    await bench.rig.peer('org.example.Log', (bus) =>
      bus.serve('/xyz/openbmc_project/logging/block1', ErrorBlocksTransition, {}),
    );

    await bench.host.set('RequestedHostTransition', 'On');
    await expect.poll(() => bench.activity.get('WaitingFor')).toContain('block1');
    await bench.host.set('RequestedHostTransition', 'Off');
    expect(await bench.settled()).toBe('Off');
    expect(bench.edges).toEqual([]);
  });

  test("the BMC's reboot waits for any activation", async () => {
    const bench = await startBench();
    const finish = await activate(bench, 'a1', 'Host');

    await bench.bmc.set('RequestedBMCTransition', 'Reboot');
    expect(await bench.bmc.get('CurrentBMCState')).toBe('Ready');
    expect(bench.units).toEqual([]);

    finish();
    await expect.poll(() => bench.units).toEqual(['reboot.target']);
    expect(await bench.bmc.get('CurrentBMCState')).toBe('NotReady');
    await bench.restart(() => forgetBoot(bench));
    expect(await bench.bmc.get('LastRebootCause')).toBe('Software');
  });
});

test('the BMC is ready once it has booted', async () => {
  const bench = await startBench({ isBooted: false });
  expect(await bench.bmc.get('CurrentBMCState')).toBe('NotReady');

  bench.systemd.emit('JobRemoved', { id: 1, job: '/1', unit: 'multi-user.target', result: 'done' });
  await expect.poll(() => bench.bmc.get('CurrentBMCState')).toBe('Ready');
});

test('an init that is too busy to answer is asked again', async () => {
  const bench = await startBench();
  bench.onSubscribe = () => {
    bench.onSubscribe = () => undefined;
    throw StandardError.Timeout('No answer');
  };
  await bench.restart();
  await expect.poll(() => bench.bmc.get('CurrentBMCState')).toBe('Ready');
});

describe('the buttons', () => {
  test('a tap powers on, resets, or asks the host to shut down', async () => {
    const bench = await startBench({ power: { longPressMs: 3_600_000 } });
    const tap = (press: (isDown: boolean) => void) => [true, false].map(press);
    const restart = async () => [await bench.settled(), await bench.host.get('RestartCause')];

    await bench.rig.mapper.client(ResetButton, RESET_BUTTON_PATH).call('simPress');
    expect(await bench.settled()).toBe('Off');

    tap(bench.set.powerButton);
    await expect.poll(restart).toEqual(['Running', 'PowerButton']);
    tap(bench.set.resetButton);
    await expect.poll(restart).toEqual(['Running', 'ResetButton']);
    tap(bench.set.powerButton);
    await expect.poll(() => bench.softOffs).toBe(1);
    expect(bench.edges).toEqual(['enable 1', 'reset 1', 'reset 0']);
  });

  test('a long press cuts the power, and letting go does not bring it back', async () => {
    const bench = await startBench({ power: { longPressMs: 10 } });
    const signals: string[] = [];
    for (const name of ['Pressed', 'PressedLong', 'Released'] as const) {
      await bench.rig.mapper
        .client(PowerButton, POWER_BUTTON_PATH)
        .on(name, () => signals.push(name));
    }
    await bench.boot();

    bench.set.powerButton(true);
    await expect.poll(() => bench.history).toContain('Off');
    bench.set.powerButton(false);
    await expect.poll(() => signals).toEqual(['Pressed', 'PressedLong', 'Released']);
    expect(await bench.settled()).toBe('Off');
    expect(bench.softOffs).toBe(0);
  });
});
