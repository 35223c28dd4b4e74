import { existsSync, mkdirSync, readdirSync, readlinkSync } from 'node:fs';
import type { Socket } from 'node:net';
import { join } from 'node:path';
import { CONSOLE_PATH, HostConsole } from '@pilotlight/interfaces/console';
import { listenOnSocket } from '@pilotlight/service';
import { attachConsole } from '@pilotlight/service/console';
import { Background, binary, defer, onTerminal, output, Rig, run } from '@pilotlight/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Escapes } from '../src/escapes.ts';
import hostConsole from '../src/index.ts';
import { Scrollback } from '../src/scrollback.ts';

const consoleOf = (rig: Rig) => rig.mapper.client(HostConsole, CONSOLE_PATH);

const untilConnected = (rig: Rig, isConnected = true) =>
  expect.poll(() => consoleOf(rig).get('Connected')).toBe(isConnected);

const untilReceived = (rig: Rig, bytes: number) =>
  expect.poll(async () => Number((await consoleOf(rig).call('Locate')).end)).toBe(bytes);

/** What this process has open. The listing's own descriptor has gone by the time it is followed. */
const openFiles = () =>
  readdirSync('/proc/self/fd')
    .map((descriptor) => `/proc/self/fd/${descriptor}`)
    .filter((link) => existsSync(link))
    .map((link) => readlinkSync(link));

/** The host's end of a socket. */
async function plugHost(rig: Rig) {
  const host = { socket: undefined as Socket, typed: '', unplug: undefined };
  host.unplug = await listenOnSocket(join(rig.site.root, 'dev/host-serial'), (socket) => {
    host.socket = socket.on('data', (data) => {
      host.typed += data;
    });
  });
  defer(host.unplug);
  return host;
}

async function startWithHost(board = '') {
  const rig = await Rig.start({ board: { 'board.yaml': board } });
  const host = await plugHost(rig);
  const service = await rig.run(hostConsole);
  await expect.poll(() => host.socket).toBeDefined();
  return { rig, host, service };
}

async function reader(rig: Rig, options = {}) {
  const attachment = attachConsole(rig.mapper, options);
  await attachment.ready();
  const seen = { text: '', attachment, ended: undefined };

  seen.ended = (async () => {
    for await (const data of attachment.output()) seen.text += data.toString('latin1');
  })();
  defer(() => Promise.all([attachment.close(), seen.ended]));
  return seen;
}

test('the scroll-back always holds the newest bytes of the stream', () => {
  const chunks = fc.array(fc.uint8Array({ maxLength: 25, size: 'max' }));

  fc.assert(
    fc.property(chunks, fc.nat(200), fc.nat(12), (appended, wanted, limit) => {
      const scrollback = new Scrollback(10);
      for (const chunk of appended) scrollback.append(Buffer.from(chunk));

      const all = Buffer.concat(appended);
      const position = Math.min(Math.max(wanted, all.length - 10), all.length);
      const data = all.subarray(position, position + limit);
      expect(scrollback.read(wanted, limit)).toEqual({ position, data });
    }),
  );
});

test.each([
  [['a~.b'], ['a~.b']],
  [
    ['ls\r~', '.'],
    ['ls\r', 'quit'],
  ],
  [['~~.\r~x'], ['~.\r~x']],
  [['~B~?h'], ['break', 'help', 'h']],
])('typing %j means %j', (typed, meant) => {
  const escapes = new Escapes();
  expect(typed.flatMap((keys) => [...escapes.split(Buffer.from(keys))].map(String))).toEqual(meant);
});

describe('on a socket', () => {
  test('readers share the output, with or without what came before, and all can type', async () => {
    const { rig, host } = await startWithHost();
    host.socket.write('before ');
    await untilReceived(rig, 7);

    const [old, fresh] = [await reader(rig, { scrollback: true }), await reader(rig)];
    host.socket.write('after');
    await old.attachment.write(Buffer.from('one '));
    await fresh.attachment.write(Buffer.from('two'));

    await expect.poll(() => [old.text, fresh.text]).toEqual(['before after', 'after']);
    await expect.poll(() => host.typed).toBe('one two');
    await expect(old.attachment.sendBreak()).rejects.toThrow('cannot carry a break');
  });

  test('a reader that stalls holds up nobody, and then skips to what is kept', async () => {
    const { rig, host } = await startWithHost('console: { scrollbackKiB: 1 }');
    const stalled = attachConsole(rig.mapper, { scrollback: true }).output();
    const lively = await reader(rig);

    host.socket.write('first');
    expect(String((await stalled.next()).value)).toBe('first');
    host.socket.write(`${'x'.repeat(2_000_000)}last`);

    await expect.poll(() => lively.text.slice(-4)).toBe('last');
    expect(String((await stalled.next()).value)).toBe(`${'x'.repeat(1020)}last`);
  });

  test('a host that does not read gets a bounded backlog, and loses none of it', async () => {
    const { rig, host } = await startWithHost();
    const attachment = attachConsole(rig.mapper);
    host.socket.pause();

    let accepted = 0;
    async function fill() {
      for (; accepted < 20_000_000; accepted += 16_000)
        await attachment.write(Buffer.alloc(16_000));
    }
    await expect(fill()).rejects.toThrow('not reading its serial port');

    host.socket.resume();
    await expect.poll(() => host.typed.length).toBe(accepted);
  });

  test('the port may come late, go and return, and so may the service', async () => {
    const rig = await Rig.start({ root: { 'dev/other': '' } });
    const service = await rig.run(hostConsole);
    const seen = await reader(rig);
    await expect(seen.attachment.write(Buffer.from('x'))).rejects.toThrow('not connected');

    async function print(host, text: string) {
      await expect.poll(() => host.socket?.writable).toBe(true);
      host.socket.write(text);
      await expect.poll(() => seen.text.at(-1)).toBe(text);
    }

    const first = await plugHost(rig);
    await print(first, '1');
    await first.unplug();
    await untilConnected(rig, false);

    const second = await plugHost(rig);
    await print(second, '2');
    second.socket = undefined;
    await service.stop();
    await rig.run(hostConsole);
    await print(second, '3');

    expect(seen.text).toBe('123');
  });

  test('the command line prints the log, and attaches a terminal until ~.', async () => {
    const { rig, host } = await startWithHost();
    host.socket.write('\x1b[1mlogin: ');
    await untilReceived(rig, 11);
    expect(await output(rig.cli('console', 'log'))).toBe('\x1b[1mlogin: ');
    await output(rig.cli('console', 'send', 'root'));

    const env = { DBUS_SYSTEM_BUS_ADDRESS: rig.site.busAddress, PILOTLIGHT: binary('pilotlight') };
    const terminal = onTerminal('"$PILOTLIGHT" console', env);
    await terminal.until(() => /Attached/.test(terminal.stdout) && /login: /.test(terminal.stdout));
    terminal.child.stdin.write('\x03ls\r~.');

    expect((await terminal.ended).code).toBe(0);
    await expect.poll(() => host.typed).toBe('root\r\x03ls\r');
  });
});

test('a tty is set up raw at its rate, carries every byte and a break, and is closed', async () => {
  const board = { 'board.yaml': 'console: { device: /dev/ttyS2, baud: 57600 }' };
  const rig = await Rig.start({ board });
  const tty = join(rig.site.root, 'dev/ttyS2');
  mkdirSync(join(rig.site.root, 'dev'));

  const host = new Background('socat', ['STDIO', `PTY,link=${tty}`]);
  host.child.stdout.setEncoding('latin1');
  await host.until(() => existsSync(tty));
  const service = await rig.run(hostConsole);
  const seen = await reader(rig);

  const everyByte = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));
  const paste = Buffer.concat(Array(200).fill(everyByte));
  host.child.stdin.write(everyByte);
  await seen.attachment.write(paste);
  await seen.attachment.sendBreak();

  await expect.poll(() => seen.text).toBe(everyByte.toString('latin1'));
  await expect.poll(() => host.stdout === `${paste.toString('latin1')}\0`).toBe(true);
  expect(await output(run('stty', ['-F', tty, 'speed']))).toBe('57600\n');

  const device = readlinkSync(tty);
  await expect.poll(openFiles).toContain(device);
  await service.stop();
  await expect.poll(openFiles).not.toContain(device);
});

test('a bad setting names its line and key, and a file that is no port is reported', async () => {
  const bad = await Rig.start({ board: { 'board.yaml': 'console:\n  baud: 11520\n' } });
  await expect(bad.run(hostConsole)).rejects.toThrow(/board\.yaml:2.*console\.baud.*115200/);

  const rig = await Rig.start({ root: { 'dev/host-serial': 'text' } });
  await rig.run(hostConsole);
  expect(rig.logged.join('')).toContain('neither a tty nor a socket');
});
