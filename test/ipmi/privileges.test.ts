import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { join } from 'node:path';
import { IPMI_COMMANDS_PATH, IPMI_SERVICE, IpmiCommands } from '@pilotlight/interfaces/ipmi';
import {
  ACCOUNTS_PATH,
  Accounts,
  accountChanges,
  ROLES,
  USERS_SERVICE,
} from '@pilotlight/interfaces/users';
import { NetFn } from '@pilotlight/ipmi';
import { defer, PASSWORD, TestBmc, tempDir } from '@pilotlight/testing';
import { beforeAll, expect, test } from 'vitest';
import { bytesOf, hexOf } from '../../packages/ipmi/test/hex.ts';
import { PRIVILEGES } from './privileges.ts';

const RANKS = Object.keys(PRIVILEGES);
const TABLE = Object.entries(PRIVILEGES).flatMap(([rank, commands]) =>
  Object.entries(commands).map(([key, name]) => ({ key, name, rank })),
);

const LEVELS = { ReadOnly: 'USER', Operator: 'OPERATOR', Administrator: 'ADMINISTRATOR' };
const [UNKNOWN, REFUSED] = [0xc1, 0xd4];

/** No command takes this, so one that is allowed fails on its data and changes nothing. */
const JUNK = 'ff'.repeat(24);

let bmc: TestBmc;

beforeAll(async () => {
  bmc = await TestBmc.start();
  const accounts = bmc.bus.client(Accounts, USERS_SERVICE, ACCOUNTS_PATH);
  for (const role of ROLES) {
    const changes = accountChanges({ role, password: PASSWORD });
    await accounts.call('Create', { name: role.toLowerCase(), changes });
  }
});

/** The completion code of each command, all sent in one session of ipmitool's. */
async function sendAs(role: keyof typeof LEVELS, keys: string[]): Promise<number[]> {
  const lines = keys.map((key) => `raw ${[...bytesOf(key + JUNK)].join(' ')}\n`);
  const script = join(tempDir({ script: lines.join('') }), 'script');
  const login = ['-U', role.toLowerCase(), '-L', LEVELS[role]];

  const { stderr } = await bmc.ipmitool(...login, 'exec', script);
  const completions = [...stderr.matchAll(/ rsp=(0x\w+)/g)].map(([, code]) => Number(code));
  expect(completions, stderr.slice(-500)).toHaveLength(keys.length);
  return completions;
}

async function sendWithoutSession(keys: string[]): Promise<number[]> {
  const socket = createSocket('udp4');
  defer(() => socket.close());
  await once(socket.bind(0, '127.0.0.1'), 'listening');

  const checked = (...bytes: number[]) => [...bytes, -bytes.reduce((a, b) => a + b) & 0xff];
  const completions: number[] = [];

  for (const key of keys) {
    const [netFn = 0, ...rest] = bytesOf(key + JUNK);
    const message = [...checked(0x20, netFn << 2), ...checked(0x81, 0, ...rest)];
    const header = bytesOf('06 00 ff 07  00 00000000 00000000');
    socket.send(
      Uint8Array.of(...header, message.length, ...message),
      bmc.endpoints.ipmiPort,
      '127.0.0.1',
    );

    const [reply] = await once(socket, 'message');
    completions.push(reply[header.length + 7]);
  }
  return completions;
}

const verdicts = (completions: number[]) =>
  TABLE.map(({ name }, index) => {
    const code = completions[index];
    return `${name}: ${code === REFUSED ? 'refused' : code === UNKNOWN ? 'unknown' : 'allowed'}`;
  });

const keys = TABLE.map(({ key }) => key);

test('without a session, only discovery is allowed', async () => {
  expect(verdicts(await sendWithoutSession(keys))).toEqual(
    TABLE.map(({ name, rank }) => `${name}: ${rank === 'Nobody' ? 'allowed' : 'refused'}`),
  );
});

test.each(ROLES)('%s may send what the table says, and no more', async (role) => {
  const expected = TABLE.map(({ name, rank }) => {
    if (rank === 'Host') return `${name}: unknown`;
    return `${name}: ${RANKS.indexOf(rank) <= RANKS.indexOf(role) ? 'allowed' : 'refused'}`;
  });
  expect(verdicts(await sendAs(role, keys))).toEqual(expected);
});

test('a role cannot ask for the level of a higher one', async () => {
  const asked = await bmc.ipmitool('-U', 'readonly', '-L', 'OPERATOR', 'chassis', 'power', 'on');
  expect(asked).toMatchObject({ code: 1, stdout: '' });
});

test('every command that is answered has a stated privilege', async () => {
  const listed = await bmc.bus.client(IpmiCommands, IPMI_SERVICE, IPMI_COMMANDS_PATH).call('List');
  const names = listed.map(
    ({ netFn, code, group, name }) => `${hexOf([netFn, code, ...(group ? [group] : [])])} ${name}`,
  );
  expect(TABLE.map(({ key, name }) => `${key} ${name}`)).toEqual(expect.arrayContaining(names));

  // The LAN transport has commands of its own, which only trying can find.
  const others = Object.values(NetFn)
    .flatMap((netFn) => Array.from({ length: 256 }, (_, code) => [netFn, code]))
    .map((bytes) => hexOf(bytes[0] === NetFn.Group ? [...bytes, 0xdc] : bytes))
    .filter((key) => !keys.includes(key));
  const completions = await sendAs('Administrator', others);
  expect(others.filter((_, index) => completions[index] !== UNKNOWN)).toEqual([]);
});
