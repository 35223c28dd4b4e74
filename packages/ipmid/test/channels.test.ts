import {
  HOST_CONTROL_PATH,
  RESTRICTION_MODE_PATH,
  RestrictionMode,
} from '@pilotlight/interfaces/control';
import {
  HOST_IPMI_PATH,
  HOST_IPMI_SERVICE,
  HostControl,
  HostIpmi,
  IPMI_COMMANDS_PATH,
  IPMI_SERVICE,
  IpmiCommands,
} from '@pilotlight/interfaces/ipmi';
import logging from '@pilotlight/logging';
import settings from '@pilotlight/settings';
import { output } from '@pilotlight/testing';
import watchdog from '@pilotlight/watchdog';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { addSensor, type Bench, bytesOf, hexOf, playState, startBench } from './bench.ts';

async function playBridge({ rig }: Bench) {
  const seen: string[] = [];
  const bus = await rig.peer(HOST_IPMI_SERVICE);
  const bridge = bus.serve(HOST_IPMI_PATH, HostIpmi, {
    methods: {
      sendMessage({ seq, netFn, lun, command, completion, data }) {
        seen.push(hexOf([seq, netFn, lun, command, completion, ...data]));
        return 0n;
      },
      setAttention() {
        seen.push('attention');
        return 0n;
      },
    },
  });
  return { bus, bridge, seen };
}

test('execute has the signature that upstream transports call', async () => {
  const { rig } = await startBench([settings]);
  const target = [IPMI_SERVICE, '/xyz/openbmc_project/Ipmi', 'xyz.openbmc_project.Ipmi.Server'];
  const request = 'execute yyyaya{sv} 0 0 9 3 5 0 0 0'.split(' ');
  expect(await output(rig.busctl('call', ...target, ...request))).toBe(
    '(yyyyay) 1 0 9 0 7 1 5 32 0 0 0 0\n',
  );
});

test('the older bridge gets its answer through sendMessage', async () => {
  const { bridge, seen } = await playBridge(await startBench([settings]));
  const data = bytesOf('05 00 00');
  bridge.emit('ReceivedMessage', { seq: 0x2a, netFn: 0, lun: 0, command: 9, data });
  await expect.poll(() => seen).toEqual(['2a 01 00 09 00 01 05 20 00 00 00 00']);
});

test('a LAN request has only the privilege that its transport states', async () => {
  const { ask, channel } = await startBench();
  const via = await channel('eth0');
  expect(await ask('06 01', { via })).toBe('d4');
  expect(await ask('06 01', { via, privilege: 9 })).toBe('d4');
  expect(await ask('06 01', { via, privilege: 2 })).toMatch(/^00/);
});

test('the host fetches a soft off, or it fails in time', async () => {
  const bench = await startBench([settings]);
  const { ask, rig, clock } = bench;
  const { bus: via, seen } = await playBridge(bench);
  const control = rig.mapper.client(HostControl, HOST_CONTROL_PATH);
  const results: string[] = [];
  await control.on('CommandComplete', ({ result }) => results.push(result));

  await control.call('Execute', { command: 'SoftOff' });
  expect([seen, await ask('06 31', { via })]).toEqual([['attention'], '00 02']);
  expect(await ask('06 35', { via })).toBe('00 55 55 c0 00 00 00 00 00 00 00 3a 04 00 ff ff ff');
  expect([await ask('06 31', { via }), await ask('06 35', { via })]).toEqual(['00 00', '80']);

  await control.call('Execute', { command: 'SoftOff' });
  clock.advance(30_000);
  await expect.poll(() => results).toEqual(['Success', 'Failure']);
});

test('a restricted host can boot but not control, even while the settings are away', async () => {
  const { ask, rig, channel, others } = await startBench([settings]);
  await playState(rig);
  const via = await channel('kcs3');
  const mode = rig.mapper.client(RestrictionMode, RESTRICTION_MODE_PATH);
  expect(await ask('00 02 00', { via })).toBe('00');

  await mode.set('RestrictionMode', 'ProvisionedHostDisabled');
  expect(await ask('06 01', { via })).toBe('d4');

  await mode.set('RestrictionMode', 'Allowlist');
  expect(await ask('00 08 05 80 00 00 00 00', { via })).toBe('00');
  expect([await ask('00 02 00', { via }), await ask('00 02 00')]).toEqual(['d4', '00']);

  await others[0]?.stop();
  expect(await ask('00 02 00', { via })).toBe('d4');
});

test('the command line sends a request and lists the commands', async () => {
  const { rig } = await startBench([settings]);
  const [flags, refused, bad, list] = await Promise.all([
    rig.cli('ipmid', 'raw', 'chassis', '9', '5', '0', '0'),
    rig.cli('ipmid', 'raw', '0', '9', '5', '0', '0', '--privilege', 'user'),
    rig.cli('ipmid', 'raw', '0', '09'),
    rig.cli('ipmid', 'commands'),
  ]);
  expect(flags).toEqual({ code: 0, stdout: '01 05 20 00 00 00 00\n', stderr: '' });
  expect(refused).toMatchObject({ code: 1, stderr: expect.stringContaining('0xd4') });
  expect(bad).toMatchObject({ code: 1, stderr: expect.stringContaining('not "09"') });
  expect(list.stdout).toMatch(/^0x0a +0x47 +Operator +no +Clear SEL$/m);
});

test('no request, however malformed, upsets any command', async () => {
  const { ask, rig, channel } = await startBench([settings, logging, watchdog]);
  await playState(rig);
  await rig.peer('com.example.Sensors', (bus) => addSensor(bus, 'temperature/pcie', {}, [60, 70]));
  const channels = [rig.bus, await channel('kcs3'), await channel('eth0')];
  const commands = await rig.bus
    .client(IpmiCommands, IPMI_SERVICE, IPMI_COMMANDS_PATH)
    .call('List');

  // Mostly small numbers, which get past the selectors; and every length, for every command.
  const byte = fc.oneof(fc.nat(1), fc.nat(7), fc.constantFrom(0x10, 0x80, 0xff), fc.nat(0xff));
  const lengths = [...Array(20).keys(), 255];
  const pool = fc.sample(byte, commands.length * 1000);

  for (const [index, { netFn, code, group }] of commands.entries()) {
    const requests = [...lengths, ...lengths.slice(1, 9), ...lengths.slice(1, 5)].map((length) =>
      hexOf([netFn, code, ...(group ? [group] : []), ...pool.splice(-length - 1).slice(1)]),
    );
    const answers = requests.map((request, turn) =>
      ask(request, { via: channels[(index + turn) % channels.length] ?? rig.bus, privilege: 4 }),
    );
    await Promise.all(answers);
  }

  expect(rig.logged.filter((line) => /Unexpected|failed:/.test(line))).toEqual([]);
  expect(await ask('06 01')).toMatch(/^00/);
});
