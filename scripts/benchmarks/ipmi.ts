// ipmitool sends Get Device ID over and over in one session of cipher suite 3.

import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { unpackedPackages } from '@pilotlight/guest-image';
import { Background, output, PASSWORD, run, TestBmc, tempDir } from '@pilotlight/testing';
import { against, type Benchmark, inTurn, millisecondsOf } from './measure.ts';

const COMMANDS = 2000;

async function freePort(): Promise<number> {
  const socket = createSocket('udp4').bind(0, '127.0.0.1');
  await once(socket, 'listening');
  const { port } = socket.address();
  await once(socket.close(), 'close');
  return port;
}

async function startPyghmi(): Promise<number> {
  const port = await freePort();
  const program = `from pyghmi.ipmi.bmc import Bmc
Bmc({'root': '${PASSWORD}'}, port=${port}, address='127.0.0.1').listen()`;

  new Background('/usr/bin/python3', ['-c', program]);
  return port;
}

/** OpenIPMI is unpacked, because installing it would add a service to this machine. */
async function startIpmiSim(): Promise<number> {
  const [port, root] = await Promise.all([freePort(), unpackedPackages(['openipmi'])]);
  const folder = tempDir({
    'lan.conf': `name "peer"
      set_working_mc 0x20
      startlan 1
        addr 127.0.0.1 ${port}
        priv_limit admin
        guid ${'5a'.repeat(16)}
      endlan
      user 2 true "root" "${PASSWORD}" admin 10\n`,
    commands: 'mc_setbmc 0x20\nmc_add 0x20 0 no-device-sdrs 1 1 0 0x9f 0 1\nmc_enable 0x20\n',
  });

  const libraries = readdirSync(join(root, 'usr/lib')).map((name) => join(root, 'usr/lib', name));
  const args = ['-c', 'lan.conf', '-f', 'commands', '-s', folder, '-n'];
  const env = { LD_LIBRARY_PATH: libraries.join(':') };
  new Background(join(root, 'usr/bin/ipmi_sim'), args, { cwd: folder, env });
  return port;
}

export const ipmi: Benchmark = async ({ rounds }) => {
  const peers = [await startPyghmi(), await startIpmiSim()];
  const ports = [(await TestBmc.start()).endpoints.ipmiPort, ...peers];
  const scripts = tempDir({ one: 'raw 6 1\n', many: 'raw 6 1\n'.repeat(COMMANDS + 1) });

  function sessionMs(port: number, script: string): Promise<number> {
    const login = ['-I', 'lanplus', '-C', '3', '-U', 'root', '-P', PASSWORD];
    const args = [...login, '-H', '127.0.0.1', '-p', String(port), 'exec', join(scripts, script)];
    return millisecondsOf(() => output(run('ipmitool', args)));
  }
  for (const port of ports) await sessionMs(port, 'many');

  // A session of one command is taken off, and with it the login and ipmitool's own start.
  const times = await inTurn(rounds, ports, async (port) => {
    return ((await sessionMs(port, 'many')) - (await sessionMs(port, 'one'))) / COMMANDS;
  });
  const targets = [
    { name: 'pyghmi', target: 1 },
    { name: 'ipmi_sim', target: 2 },
  ];
  return against({ work: 'IPMI command in a session', unit: 'ms' }, targets, times);
};
