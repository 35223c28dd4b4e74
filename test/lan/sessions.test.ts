import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { defer, demoBoardWith, output, TestBmc } from '@pilotlight/testing';
import { beforeAll, describe, expect, test } from 'vitest';
import { Login, openSession } from '../../packages/net-ipmid/test/client.ts';
import { ipmi, ipmiShell, ipmitool } from './clients.ts';

describe('one BMC', () => {
  let bmc: TestBmc;
  beforeAll(async () => {
    bmc = await TestBmc.start();
  });

  test.each(['mc info', '-C 3 mc info', '-C 17 mc info'])('ipmitool %s', async (line) => {
    const stdout = expect.stringMatching(/IPMI Version +: 2.0/);
    expect(await ipmitool(bmc, line)).toEqual({ code: 0, stdout, stderr: '' });
  });

  test.each(['3', '17'])('FreeIPMI with suite %s', async (suite) => {
    const { stdout, stderr } = await bmc.freeipmi('bmc-info', '--get-device-id', '-I', suite);
    expect([stdout, stderr]).toEqual([expect.stringMatching(/IPMI Version +: 2.0/), '']);
  });

  test.each([
    ['suite 0', '-C 0'],
    ['suite 0 and any password', '-C 0 -P anything'],
    ['a suite that does not encrypt', '-C 2'],
    ['a wrong password', '-P wrong'],
    ['an unknown name', '-U nobody'],
    ['IPMI 1.5', '-I lan'],
  ])('ipmitool with %s is refused', async (_, options) => {
    expect(await ipmitool(bmc, `${options} mc info`)).toMatchObject({ code: 1, stdout: '' });
  });

  test('FreeIPMI says which part of a login was wrong', async () => {
    expect((await bmc.freeipmi('bmc-info', '-p', 'wrong')).stderr).toContain('password invalid');
    expect((await bmc.freeipmi('bmc-info', '-u', 'nobody')).stderr).toContain('username invalid');
  });

  test('ipmitool shows its session and the cipher suites', async () => {
    expect(await ipmi(bmc, '-L OPERATOR session info active')).toMatch(
      /active sessions +: 1\nuser id +: 1\nprivilege level +: OPERATOR\n.*RMCP\+\n.*\n.*: 127.0.0.1/,
    );
    expect(await ipmi(bmc, 'channel getciphers ipmi')).toMatch(/^17 .*sha256.*\n3 .*sha1/m);
  });

  test('in a flood of abandoned logins a session powers the host off, and then a login works', async () => {
    await ipmi(bmc, 'chassis power on');
    const shell = await ipmiShell(bmc);
    expect(await output(bmc.cli('net-ipmid', 'sessions'))).toMatch(/^root +127.0.0.1 .* Admin/m);

    // Each answer brings the next packet, so the flood runs as fast as the BMC can take it.
    const socket = createSocket('udp4');
    socket.connect(bmc.endpoints.ipmiPort, '127.0.0.1');
    await once(socket, 'connect');
    defer(() => socket.close());
    let opened = 0;
    socket.on('message', (reply) => {
      if (reply[5] !== 0x11) return;
      socket.send(new Login(opened++ % 2 ? 'root' : 'nobody', 'wrong').rakp1(reply));
      socket.send(openSession(17));
    });
    for (let n = 0; n < 50; n++) socket.send(openSession(17));
    await expect.poll(() => opened).toBeGreaterThan(1200);

    expect((await shell.finish('chassis power off')).stdout).toContain('Down/Off');
    socket.removeAllListeners('message');

    await expect.poll(() => ipmi(bmc, 'chassis power status')).toContain('off');
    expect(await output(bmc.cli('users', 'audit'))).toMatch(
      /root +IPMI 127.0.0.1 +ok +Chassis Control/,
    );
  });
});

test('the board chooses the suites, and the channel keeps its stored access', async () => {
  const board = demoBoardWith({});
  appendFileSync(join(board, 'board.yaml'), '\nipmiLan: { cipherSuites: [3] }\n');
  const bmc = await TestBmc.start({ args: ['--board', board] });

  expect((await ipmitool(bmc, '-C 17 mc info')).stderr).toContain('no matching cipher suite');
  expect(await ipmi(bmc, 'channel getciphers ipmi')).not.toContain('sha256');

  // The stored limit becomes Operator, which changes nothing until the next start.
  await ipmi(bmc, 'raw 6 0x40 1 0 0x43');
  expect(await ipmi(bmc, 'raw 6 0x41 1 0x80')).toBe(' 22 04\n');
  expect((await ipmitool(bmc, 'raw 6 0x40 1 0xa3 0')).stderr).toContain('rsp=0x83');
  await bmc.up.stop();

  const again = await TestBmc.start({ stateDir: bmc.stateDir });
  expect((await ipmitool(again, 'mc info')).code).toBe(1);
  expect(await ipmi(again, '-L OPERATOR raw 6 0x41 1 0x80')).toBe(' 22 03\n');

  await output(again.cli('net-ipmid', 'disable'));
  const briefly = ['--session-timeout=1001', '--retransmission-timeout=1000'];
  expect((await again.freeipmi('bmc-info', ...briefly, '-l', 'user')).stderr).toContain('timeout');
  await output(again.cli('net-ipmid', 'enable'));
  expect((await ipmitool(again, '-L USER mc info')).code).toBe(0);
});
