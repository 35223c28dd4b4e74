import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { defer, output, TestBmc } from '@pilotlight/testing';
import { beforeAll, expect, test } from 'vitest';
import { quickBoard } from '../power/machine.ts';
import { ipmi, ipmiconsole, ipmitool, solActivate } from './clients.ts';
import { freeLowPort } from './low-port.ts';

let bmc: TestBmc;
beforeAll(async () => {
  // ipmiconsole takes no port above 32767.
  bmc = await TestBmc.start({ args: [...quickBoard(), `--ipmi-port=${await freeLowPort()}`] });
});

async function bootHost() {
  await ipmi(bmc, 'chassis power on');
  await expect.poll(() => output(bmc.cli('console', 'log'))).toContain('host# ');
}

async function expectEcho(client, word: string) {
  client.type(`echo ${word}\r`);
  expect(await client.until(new RegExp(`^${word}\\r`, 'm'))).toContain(`echo ${word}`);
}

const expectIdle = async () => expect(await ipmi(bmc, 'raw 6 0x4a 1')).toBe(' 01 00 00\n');

test('ipmitool shows the boot, types at the host, and shares the console', async () => {
  const client = await solActivate(bmc);
  await bootHost();
  await client.until(/host# /);
  await expectEcho(client, 'typed-over-sol');

  await output(bmc.cli('console', 'send', 'echo typed-on-the-bmc'));
  await client.until(/^typed-on-the-bmc/m);
  expect(await output(bmc.cli('console', 'log'))).toMatch(/^typed-over-sol/m);

  // A paste of several packets in each direction.
  client.type(Array.from({ length: 60 }, (_, n) => `echo line-${n}\r`).join(''));
  expect((await client.until(/^line-59\r/m)).match(/^line-\d+/gm)).toHaveLength(60);

  client.type('~.');
  expect((await client.ended).code).toBe(0);
  await expectIdle();
});

test('output that the network loses is sent again, and shown once', async () => {
  const SEALED_SOL = 0xc1;
  const { ipmiPort } = bmc.endpoints;
  const relay = createSocket('udp4');
  defer(() => relay.close());
  await once(relay.bind(ipmiPort, '127.0.0.2'), 'listening');

  // Of the BMC's packets of output, every other one is lost.
  let clientEnd: { port: number; address: string };
  let outputs = 0;
  relay.on('message', (datagram, from) => {
    if (from.port !== ipmiPort) {
      clientEnd = from;
      relay.send(datagram, ipmiPort, '127.0.0.1');
    } else if (datagram[5] !== SEALED_SOL || outputs++ % 2) {
      relay.send(datagram, clientEnd.port, clientEnd.address);
    }
  });

  await bootHost();
  const client = await solActivate(bmc, '-H', '127.0.0.2');
  const text = Array.from({ length: 60 }, (_, n) => n).join('-');
  await output(bmc.cli('console', 'send', `echo ${text}`));

  expect(await client.until(/host# /)).toContain(`echo ${text}\r\n${text}\r\nhost# `);
  expect(outputs).toBeGreaterThanOrEqual(4);
  client.type('~.');
  await client.ended;
});

test("FreeIPMI's ipmiconsole types at the host, and keeps the console while it lives", async () => {
  await bootHost();
  const client = await ipmiconsole(bmc);
  expect((await ipmitool(bmc, 'raw 6 0x48 1 1 0xc0 0 0 0')).stderr).toContain('rsp=0x80');
  await expectEcho(client, 'from-freeipmi');

  client.type('&.');
  expect((await client.ended).code).toBe(0);
  await expectIdle();
});

test('after a client is killed, the next one gets the console', async () => {
  await bootHost();
  (await solActivate(bmc)).kill();

  const client = await solActivate(bmc);
  await expectEcho(client, 'second-client');
  expect((await ipmitool(bmc, 'sol activate')).stderr).toContain('already active');

  await ipmi(bmc, 'sol deactivate');
  await expectIdle();
});

test('a session that closes without deactivating frees the payload', async () => {
  await ipmi(bmc, 'raw 6 0x48 1 1 0xc0 0 0 0');
  await expectIdle();
  expect((await ipmitool(bmc, 'raw 6 0x49 1 1 0 0 0 0')).stderr).toContain('rsp=0x80');
});

test('the parameters read back as set, and what cannot be honoured is refused', async () => {
  for (const line of ['retry-count 5', 'character-send-threshold 50', 'volatile-bit-rate 115.2']) {
    await ipmi(bmc, `sol set ${line} 1`);
  }
  for (const line of ['force-encryption false', 'privilege-level user', 'volatile-bit-rate 9.6']) {
    expect((await ipmitool(bmc, `sol set ${line} 1`)).stderr, line).toContain('Invalid data field');
  }

  const { stdout, stderr } = await ipmitool(bmc, 'sol info 1');
  expect(stderr).toBe('');
  expect(stdout).toMatch(
    /Encryption +: true\n.*\n.*: OPERATOR\n.*\n.*Threshold +: 50\n.*Count +: 5\n/,
  );
  expect(stdout).toMatch(new RegExp(`Payload Port +: ${bmc.endpoints.ipmiPort}`));

  const client = await ipmiconsole(bmc);
  await ipmi(bmc, 'sol set enabled false 1');
  expect((await client.ended).stdout).toContain('SOL session stolen');
  await ipmi(bmc, 'sol set enabled true 1');
});
