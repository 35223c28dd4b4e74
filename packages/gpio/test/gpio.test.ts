import { connect } from 'node:net';
import { join } from 'node:path';
import { listenOnSocket } from '@pilotlight/service';
import { defer, tempDir } from '@pilotlight/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Gpio } from '../src/index.ts';
import { PowerWiring } from '../src/power-wiring.ts';
import { SocketBackend } from '../src/socket-backend.ts';
import { SocketChip } from '../src/socket-chip.ts';

const BUTTON = { name: 'button', activeLow: true };
const ENABLE = { name: 'enable', activeLow: false };

function setUp() {
  const path = join(tempDir(), 'lines');
  const chip = new SocketChip();
  const edges: boolean[] = [];
  const complaints: string[] = [];
  chip.output(ENABLE, (isActive) => edges.push(isActive));

  return {
    path,
    edges,
    complaints,
    press: chip.input(BUTTON),
    async listen() {
      const close = await listenOnSocket(path, (socket) => chip.accept(socket));
      defer(close);
      return close;
    },
    open() {
      const backend = new SocketBackend(path, (text) => complaints.push(text));
      defer(() => backend.close());
      return new Gpio(backend, (error) => complaints.push(String(error)));
    },
  };
}

/** All that the chip says before it has seen the end of the input. */
async function converse(path: string, input: string | Uint8Array): Promise<string> {
  let reply = '';
  const socket = connect(path).end(input);
  socket.on('data', (chunk) => (reply += chunk)).on('error', () => undefined);
  await new Promise((resolve) => socket.on('close', resolve));
  return reply;
}

test('the protocol carries levels, and an output keeps its own when the client goes', async () => {
  const { path, edges, listen } = setUp();
  await listen();

  expect(await converse(path, 'watch button\ndrive enable 1\ndrive button 0\nwatch other\n')).toBe(
    'is button 1\nis enable 1\nrefused button\nrefused other\n',
  );
  expect(await converse(path, 'watch enable\n')).toBe('is enable 1\n');
  expect(edges).toEqual([true]);
});

test('an input is unknown while the chip is away, and follows it when it comes', async () => {
  const { press, listen, open } = setUp();
  const gpio = open();
  const button = await gpio.input(BUTTON);
  const seen: unknown[] = [button.isActive];
  button.onChange((isActive) => seen.push(isActive));
  await expect(gpio.set(ENABLE, true)).rejects.toThrow('nothing answers');

  const close = await listen();
  await expect.poll(() => button.isActive).toBe(false);
  press(true);
  await expect.poll(() => button.isActive).toBe(true);
  await close();
  await expect.poll(() => seen).toEqual([undefined, false, true, undefined]);
});

test('a line that the board lacks is named', async () => {
  const { complaints, listen, open } = setUp();
  await listen();
  const gpio = open();

  expect((await gpio.input({ ...BUTTON, name: 'buton' })).isActive).toBeUndefined();
  expect(complaints).toEqual(['The board has no line named buton']);
  await expect(gpio.set(BUTTON, true)).rejects.toThrow('The board has no output named button');
});

test('a second chip does not take the socket from the first', async () => {
  const { listen } = setUp();
  await listen();
  await expect(listen()).rejects.toThrow('Another process is listening');
});

test('noise moves no line and does not upset the chip', async () => {
  const { path, edges, listen } = setUp();
  await listen();
  const word = fc.constantFrom('watch', 'drive', 'is', 'button', '0', ' ', '\n', 'x'.repeat(200));
  const noise = fc.oneof(fc.uint8Array(), fc.string({ unit: word }));

  await fc.assert(
    fc.asyncProperty(noise, async (input) => {
      expect(await converse(path, input)).toMatch(/^((is button 1|refused \S+)\n)*$/);
    }),
  );
  expect(edges).toEqual([]);
  expect(await converse(path, 'watch button\n')).toBe('is button 1\n');
});

test.each([
  [{ powerGood: 'a' }, 'needs powerEnable or hostButton'],
  [{ powerGood: 'a', powerEnable: { name: 'a' } }, 'gives one line two jobs'],
])('wiring that cannot work is refused: %j', (lines, reason) => {
  expect(PowerWiring.safeParse({ lines }).error?.issues[0]?.message).toBe(reason);
});
