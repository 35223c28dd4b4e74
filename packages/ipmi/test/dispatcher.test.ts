import { cases } from '@pilotlight/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  type Caller,
  Channel,
  command,
  Dispatcher,
  type DispatcherOptions,
  IpmiError,
  NetFn,
  Privilege,
  struct,
  u8,
  u16le,
} from '../src/index.ts';
import { bytesOf, hexOf } from './hex.ts';

function start(options: DispatcherOptions<Caller> = {}) {
  const ran: string[] = [];
  const row = { netFn: NetFn.App, privilege: Privilege.User };
  const commands = [
    command({
      ...row,
      name: 'Add',
      code: 1,
      privilege: Privilege.Operator,
      request: struct({ a: u8, b: u8 }),
      response: u16le,
      handle({ a, b }) {
        ran.push('Add');
        return a + b;
      },
    }),
    command({ ...row, name: 'Host', code: 2, onlyOn: Channel.System, handle() {} }),
    command({ ...row, name: 'Bug', code: 3, response: u8, handle: () => 256 }),
    command({
      ...row,
      name: 'Refuse',
      code: 4,
      handle: () => Promise.reject(new IpmiError(0x80, {}, Uint8Array.of(7))),
    }),
    command({
      ...row,
      name: 'Lun',
      netFn: NetFn.Group,
      group: 0xdc,
      code: 1,
      response: u8,
      handle: (_, __, lun) => lun,
    }),
  ];
  const dispatcher = new Dispatcher(commands, options);

  async function ask(text: string, caller: Partial<Caller> = {}) {
    const [netFn = 0, code = 0, ...data] = bytesOf(text);
    const response = await dispatcher.dispatch(
      { netFn, lun: 3, command: code, data: Uint8Array.from(data) },
      { channel: Channel.Lan, privilege: Privilege.Admin, ...caller },
    );
    return hexOf([response.completion, ...response.data]);
  }
  return { ask, ran, commands };
}

test.each([
  ['a good request', '06 01 ff 02', {}, '00 01 01'],
  ['an unknown command', '06 7f', {}, 'c1'],
  ['an unknown network function', '3a 01', {}, 'c1'],
  ['a short request', '06 01 ff', {}, 'c7'],
  ['a long request', '06 01 01 02 03', {}, 'c7'],
  ['a low privilege, before the length', '06 01', { privilege: Privilege.User }, 'd4'],
  ["the host's command on the LAN", '06 02', {}, 'c1'],
  ["the host's command in band", '06 02', { channel: Channel.System }, '00'],
  ["a handler's own code and data", '06 04', {}, '80 07'],
  ['a response that does not fit', '06 03', {}, 'ff'],
  ['a group extension', '2c 01 dc', {}, '00 dc 03'],
  ['an error in a group', '2c 01 dc 00', {}, 'c7 dc'],
  ['an unknown group', '2c 01 52', {}, 'c1 52'],
  ['a missing group', '2c 01', {}, 'c1'],
])('answers %s', async (_, request, caller, response) => {
  expect(await start().ask(request, caller)).toBe(response);
});

test('lets its owner refuse a command and name a failure', async () => {
  const { ask, ran } = start({
    allows: ({ name }) => name !== 'Add',
    onError: (error) => (error instanceof RangeError ? 0xce : undefined),
  });
  expect([await ask('06 01 01 02'), await ask('06 03')]).toEqual(['d4', 'ce']);
  expect(ran).toEqual([]);
});

test('refuses a table in which two commands share a code', () => {
  const { commands } = start();
  expect(() => new Dispatcher([...commands, ...commands])).toThrow('share code 0x01');
});

test('answers anything, and runs a handler only with its privilege and length', async () => {
  const request = fc.record({
    netFn: fc.oneof(fc.constantFrom(6, 6, 0x2c), fc.nat(0xff)),
    code: fc.oneof(fc.constant(1), fc.nat(5)),
    data: fc.uint8Array({ maxLength: 4 }),
    privilege: fc.constantFrom(...Object.values(Privilege)),
  });

  await fc.assert(
    fc.asyncProperty(request, async ({ netFn, code, data, privilege }) => {
      const { ask, ran } = start();
      await ask(hexOf([netFn, code, ...data]), { privilege });

      const isGood = netFn === 6 && code === 1 && data.length === 2 && privilege >= 3;
      expect(ran).toEqual(isGood ? ['Add'] : []);
    }),
    cases(1000),
  );
});
