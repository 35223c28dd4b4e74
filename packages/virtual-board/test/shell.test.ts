import { systemClock } from '@pilotlight/service';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BmcDriver } from '../src/host/bmc-driver.ts';
import { Shell } from '../src/host/shell.ts';

async function screenAfter(...chunks: (string | Uint8Array)[]): Promise<string> {
  const { signal } = new AbortController();
  let screen = '';
  const ports = {
    prompt: '# ',
    bmc: new BmcDriver(async ({ data }) => ({ completion: 0, data }), systemClock, signal),
    write: (text: string) => (screen += text),
    watchdog: async () => true,
    reboot() {},
    powerOff() {},
  };

  const shell = new Shell(ports, signal);
  await Promise.all(chunks.map((chunk) => shell.type(Buffer.from(chunk))));
  return screen;
}

test.each([
  [['echo a\r', '\necho b\n'], '# echo a\r\na\r\n# echo b\r\nb\r\n# '],
  [['\x7fechp\x7fo a\r'], '# echp\b \bo a\r\na\r\n# '],
  [['echo a\x03'], '# echo a^C\r\n# '],
  [['ls\r'], '# ls\r\nls: command not found\r\n# '],
  [['ipmi 6 1 0xab\r'], '# ipmi 6 1 0xab\r\nok ab\r\n# '],
  [['ipmi 6 xyz\r'], '# ipmi 6 xyz\r\nusage: ipmi NETFN CMD [DATA...]\r\n# '],
  [['watchdog -1\r'], '# watchdog -1\r\nusage: watchdog SECONDS, from 0 to 6553\r\n# '],
])('typing %j', async (chunks, screen) => {
  expect(await screenAfter(...chunks)).toBe(screen);
});

test('a line has a limit', async () => {
  expect(await screenAfter('x'.repeat(100_000))).toBe(`# ${'x'.repeat(1024)}`);
});

test('whatever was typed, no control code is echoed and the prompt still works', async () => {
  await fc.assert(
    fc.asyncProperty(fc.uint8Array({ maxLength: 500, size: 'max' }), async (noise) => {
      const screen = await screenAfter(noise, '\x03echo alive\r');
      expect(screen).toMatch(/^[ -~\b\r\n]*\r\nalive\r\n# $/);
    }),
  );
});
