// Debian's Redfish clients, unchanged, against a running BMC.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { unpackedPackages } from '@pilotlight/guest-image';
import { output, PASSWORD, run, tempDir } from '@pilotlight/testing';
import { beforeAll, beforeEach, expect, test } from 'vitest';
import { archiveOf } from '../firmware/support/archives.ts';
import { truth, untilBooted, untilHostIs } from '../power/machine.ts';
import { ACCOUNTS, RESET, SESSIONS, SYSTEM, serve, startRedfish } from './support.ts';

const PYTHON = '/usr/bin/python3';
const DRIVE = `${SYSTEM}/VirtualMedia/CD`;

/** Each task starts a Python of its own, which on a busy machine outlasts the usual limit. */
const PLAYBOOK_TIMEOUT_MS = 600_000;

/** These would make Python's requests check our self-signed certificate, or leave loopback. */
const env = {
  REQUESTS_CA_BUNDLE: undefined,
  CURL_CA_BUNDLE: undefined,
  no_proxy: '*',
  PYTHONWARNINGS: 'ignore',
};

let bmc;
let admin;
let url;
let unpacked;
let images;
let boots;

beforeAll(async () => {
  unpacked = await unpackedPackages(['ansible', 'fence-agents']);
  ({ bmc, admin } = await startRedfish());
  url = new URL(admin.origin);

  const firmware = readFileSync(archiveOf('v2'));
  images = await serve((request, response) =>
    response.end(request.url === '/bmc.tar' ? firmware : Buffer.alloc(65_536)),
  );
}, 600_000);

beforeEach(async () => {
  await admin.post(RESET, { ResetType: 'ForceOff' });
  await admin.post(`${DRIVE}/Actions/VirtualMedia.EjectMedia`, {});
  await untilHostIs(bmc, 'Off');
  boots = await truth(bmc).get('Boots');
});

test('sushy inspects the machine, boots it from a CD and updates the BMC', async () => {
  const script = join(import.meta.dirname, 'clients/provision.py');
  const args = [script, url.origin, PASSWORD, `${images}/os.iso`, `${images}/bmc.tar`];

  expect(JSON.parse(await output(run(PYTHON, args, { env })))).toEqual({
    manufacturer: 'Pilotlight',
    bios: 'v1.0',
    memoryGiB: 256,
    threads: 64,
    architecture: 'x86',
    macs: 2,
    drives: 2,
    simpleDrives: 2,
    fans: 6,
    supplies: 2,
    managerResets: ['ForceRestart', 'GracefulRestart'],
    medium: 'os.iso',
    update: 'Completed',
    refusal: 'Base.1.19.ResourceInUse',
  });
  await untilBooted(bmc, boots + 1);
  expect(await truth(bmc).get('BootedFrom')).toBe('cdrom');
  expect((await admin.read(SESSIONS)).Members).toEqual([]);
});

test('redfishtool sets the boot device, the LED and an account, and powers on', async () => {
  const login = ['-r', url.host, '-S', 'Always', '-A', 'Session', '-u', 'root', '-p', PASSWORD];
  const patience = ['-W', '1:60', '-T', '60'];
  const tool = (line) =>
    output(run('redfishtool', [...login, ...patience, ...line.split(' ')], { env }));

  await tool('Systems -1 setBootOverride Once Usb');
  await tool('Systems -1 reset On');
  await untilBooted(bmc, boots + 1);
  expect(await truth(bmc).get('BootedFrom')).toBe('usb');

  await tool('Chassis -1 setIndicatorLed Blinking');
  // With -W, it first prints the option's values.
  const system = await tool('Systems -1 get');
  expect(JSON.parse(system.slice(system.indexOf('{')))).toMatchObject({
    PowerState: 'On',
    IndicatorLED: 'Blinking',
  });
  await tool(`AccountService adduser guest ${PASSWORD} ReadOnly`);
  expect((await admin.read(`${ACCOUNTS}/guest`)).RoleId).toBe('ReadOnly');
});

test(
  "Ansible's modules read the inventory, boot from the network and add a medium and a user",
  async () => {
    const home = tempDir();
    const report = join(home, 'facts.json');
    const values = { address: url.host, password: PASSWORD, iso: `${images}/tools.iso`, report };
    const settings = {
      ANSIBLE_COLLECTIONS_PATH: join(unpacked, 'usr/lib/python3/dist-packages'),
      ANSIBLE_COLLECTIONS_SCAN_SYS_PATH: 'false',
      ANSIBLE_HOME: home,
      ANSIBLE_PIPELINING: 'true',
      ANSIBLE_REMOTE_TEMP: home,
      LC_ALL: 'C.UTF-8',
    };
    const playbook = join(import.meta.dirname, 'clients/playbook.yaml');
    await output(
      run('ansible-playbook', [playbook, '-e', JSON.stringify(values)], {
        env: { ...env, ...settings },
      }),
    );

    const facts = Object.assign({}, ...JSON.parse(readFileSync(report, 'utf8')));
    const failed = Object.keys(facts).filter((name) => facts[name].ret === false);
    expect(failed).toEqual([]);
    expect(facts.system.entries[0][1]).toMatchObject({ Model: 'Demo 2S', PowerState: 'Off' });
    expect(facts.cpu.entries[0][1]).toHaveLength(2);
    expect(facts.memory.entries[0][1]).toHaveLength(8);
    expect(facts.fan.entries).toHaveLength(6);

    await untilBooted(bmc, boots + 1);
    expect(await truth(bmc).get('BootedFrom')).toBe('network');
    expect((await admin.read(DRIVE)).ImageName).toBe('tools.iso');
    expect((await admin.read(`${ACCOUNTS}/deployer`)).RoleId).toBe('Operator');
  },
  PLAYBOOK_TIMEOUT_MS,
);

test('fence_redfish returns from a fence only when the host is off', async () => {
  const login = [
    '-a',
    url.hostname,
    '-u',
    url.port,
    '-l',
    'root',
    '-p',
    PASSWORD,
    '--ssl-insecure',
  ];
  const options = { env: { ...env, PYTHONPATH: join(unpacked, 'usr/share/fence') } };
  const fence = (action) =>
    run(PYTHON, [join(unpacked, 'usr/sbin/fence_redfish'), ...login, '-o', action], options);

  expect(await output(fence('on'))).toContain('Powered ON');
  expect(await output(fence('off'))).toContain('Powered OFF');
  expect(await truth(bmc).get('Powered')).toBe(false);
  expect((await fence('status')).stdout).toContain('Status: OFF');
});
