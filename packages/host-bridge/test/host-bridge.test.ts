import { once } from 'node:events';
import { connect } from 'node:net';
import { join } from 'node:path';
import { HOST_CONTROL_PATH } from '@pilotlight/interfaces/control';
import { HOST_IPMI_PATH, HostControl, HostIpmi, IPMI_SERVICE } from '@pilotlight/interfaces/ipmi';
import { VM_SOCKET } from '@pilotlight/ipmi/vm-protocol';
import { systemClock } from '@pilotlight/service';
import { defer, Rig } from '@pilotlight/testing';
import { expect, test } from 'vitest';
import ipmid from '../../ipmid/src/index.ts';
import { Exchange, MAX_OPEN_REQUESTS } from '../src/exchange.ts';
import hostBridge from '../src/index.ts';

const QEMU_GREETING = 'ff 01 a1 08 3f a1';
const GET_DEVICE_ID = '00 18 01 e7 a0';

/** Plays QEMU, in literal bytes. */
async function plugIn(rig: Rig) {
  const socket = connect(join(rig.site.root, VM_SOCKET));
  defer(() => socket.destroy());
  await once(socket, 'connect');

  const received: string[] = [];
  socket.on('data', (chunk: Buffer) =>
    received.push(...(chunk.toString('hex').match(/../g) ?? [])),
  );
  const send = (text: string) => socket.write(Buffer.from(text.replaceAll(' ', ''), 'hex'));
  send(QEMU_GREETING);

  return {
    send,
    async expect(text: string) {
      await expect.poll(() => received.join(' ')).toBe(text);
      received.length = 0;
    },
  };
}

test('the host is told at once that ipmid is away, and is answered when it is back', async () => {
  const rig = await Rig.start();
  await rig.run(hostBridge);
  const host = await plugIn(rig);

  host.send(GET_DEVICE_ID);
  await host.expect('00 1c 01 d2 11 a0');

  await rig.run(ipmid);
  host.send('06 18 30 08 aa ba a0');
  await host.expect('06 1c 30 00 ae a0');

  // Set BMC Global Enables with the receive interrupt also turns QEMU's interrupt on.
  host.send('07 18 2e 0d a6 a0');
  await host.expect('05 a1 07 1c 2e 00 af a0');
});

test('attention stands from a soft off until the host has fetched it', async () => {
  const rig = await Rig.start();
  await Promise.all([rig.run(hostBridge), rig.run(ipmid)]);
  expect(await rig.mapper.client(HostIpmi, HOST_IPMI_PATH).call('setAttention')).toBeLessThan(0n);

  const host = await plugIn(rig);
  host.send('01 18 31 b6 a0');
  await host.expect('00 a1 01 1c 31 00 00 b2 a0');

  await rig.mapper.client(HostControl, HOST_CONTROL_PATH).call('Execute', { command: 'SoftOff' });
  await host.expect('02 a1');
  host.send('01 18 31 b6 a0');
  await host.expect('00 a1 02 a1 01 1c 31 00 02 b0 a0');
  host.send('02 18 35 b1 a0');
  await host.expect('00 a1 02 1c 35 00 55 55 c0 00 00 00 00 00 00 00 3a 04 00 ff ff ff 08 a0');
});

test('any daemon may answer, but only what was asked and only what fits', async () => {
  const rig = await Rig.start();
  await rig.run(hostBridge);
  const daemon = await rig.peer(IPMI_SERVICE);
  const bridge = rig.mapper.client(HostIpmi, HOST_IPMI_PATH);
  const numbers: number[] = [];
  await bridge.on('ReceivedMessage', ({ seq }) => numbers.push(seq));
  const host = await plugIn(rig);

  host.send(GET_DEVICE_ID);
  await expect.poll(() => numbers).toHaveLength(1);
  const reply = { seq: numbers[0] ?? 0, netFn: 7, lun: 0, completion: 0, data: Buffer.alloc(296) };
  expect(await bridge.call('sendMessage', { ...reply, command: 2 })).toBe(-22n);
  expect(await bridge.call('sendMessage', { ...reply, command: 1 })).toBe(0n);
  await host.expect('00 1c 01 ca 19 a0');

  host.send(GET_DEVICE_ID);
  await expect.poll(() => numbers).toHaveLength(2);
  await daemon.close();
  await host.expect('00 1c 01 ce 15 a0');
});

test('requests that go unanswered time out, and only so many may be open', async () => {
  const timers: (() => void)[] = [];
  const after = (_delayMs: number, callback: () => void) => {
    timers.push(callback);
    return () => undefined;
  };
  const exchange = new Exchange({ ...systemClock, after }, () => undefined);
  const ask = () => exchange.ask({ netFn: 6, lun: 0, command: 1, data: new Uint8Array() });

  const open = Array.from({ length: MAX_OPEN_REQUESTS }, ask);
  expect((await ask()).completion).toBe(0xc0);

  for (const expire of timers) expire();
  expect(await Promise.all(open)).toMatchObject(open.map(() => ({ completion: 0xce })));
  expect(exchange.respond(1, 1, { completion: 0, data: new Uint8Array() })).toBe(false);
});
