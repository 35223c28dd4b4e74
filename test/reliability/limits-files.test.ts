// The limits of docs/limits.md that a file or a flag can pass, in commands whose memory is capped.

import { join } from 'node:path';
import { demoBoardWith, tempDir } from '@pilotlight/testing';
import { expect, test } from 'vitest';
import { long, MIB, many, nested, runCapped } from './support/limits.ts';

const lines = (count: number, make) => many(count, make).join('\n');

const ALIASES = `g0: &g0 a\n${lines(30, (at) => `g${at + 1}: &g${at + 1} [*g${at}, *g${at}]`)}`;

const PARTS = `
${long(200)}: {}
system: { kind: System, Model: ${long(257)}, Names: [${many(65, () => 'a')}] }`;

const BOARD = `
gpio: { debounceMs: 1001, pollMs: 60001, recheckMs: 60001 }`;

const POWER = `
power: { lines: { powerGood: ${long(65)}, powerEnable: b }, cycleOffMs: 3600001, pulseMs: 0 }`;

const WATCHDOG = `DEVPATH=/${long(255)}\nSERVICE=a.${long(254)}\nTARGET=${long(249)}.target`;

test.each([
  ['led-manager', 'no end', undefined, [/1 MiB|1048576|not a (regular )?file/]],
  ['led-manager', 'more than 1 MiB', `# ${long(MIB)}`, [/1 MiB|1048576/]],
  ['led-manager', 'more than 32 levels', `a: ${nested(100_000)}`, [/deep|nest/]],
  ['led-manager', 'aliases for a billion values', ALIASES, [/200000|200,000/]],
  [
    'led-manager',
    'too many groups and too long names',
    `${long(129)}: { b${long(128)}: { Action: On } }\n${lines(2048, (at) => `g${at}:`)}`,
    [/2048 groups/, /"a+" is not 1 to 128/, /"ba+" is not 1 to 128/],
  ],
  [
    'led-manager',
    'too long a period',
    'a: { b: { Action: Blink, Period: 65536 } }',
    [/Period.*65535/],
  ],
  [
    'inventory',
    'too long values',
    PARTS,
    [/at most 200 char/, /Model.*256 char/, /Names.*64 items/],
  ],
  [
    'inventory',
    'too large a FRU',
    'a: { fru: { id: 255, size: 32769 } }',
    [/id.*254/, /size.*32768/],
  ],
  ['sensor-hwmon', 'too long a label', `LABEL_temp1=${long(129)}`, [/LABEL_temp1.*128/]],
  ['watchdog', 'too long names', WATCHDOG, [/DEVPATH.*255/, /SERVICE.*255/, /TARGET.*255/]],
  [
    'state-manager',
    'too slow lines',
    BOARD,
    [/debounceMs.*1000/, /pollMs.*60000/, /recheckMs.*60000/],
  ],
  [
    'state-manager',
    'too long a name and times',
    POWER,
    [/powerGood.*64/, /cycleOffMs.*3600000/, /pulseMs.*1\b/],
  ],
])('%s refuses a file with %s', async (service, _, content, refusals) => {
  const file = content ? join(tempDir({ 'config.yaml': content }), 'config.yaml') : '/dev/zero';
  const { code, stderr } = await runCapped(`pilotlight-${service}`, 'check', file);

  for (const refusal of refusals) expect(stderr).toMatch(refusal);
  expect([code, stderr]).toEqual([1, expect.stringContaining(file)]);
});

async function refusalOfUp(...args: string[]) {
  const own = ['--state-dir', tempDir(), '--https-port=0', '--ipmi-port=0'];
  const { code, stderr } = await runCapped('pilotlight', 'up', '--host=qemu', ...own, ...args);
  expect(code).toBe(1);
  return stderr;
}

test('up refuses more than 256 further arguments for QEMU', async () => {
  const flags = Array(257).fill('--qemu-arg=-S');
  expect(await refusalOfUp(...flags)).toContain('--qemu-arg: the limit is 256');
});

test('up refuses too large a guest in board.yaml', async () => {
  const list = (count) => many(count, () => 'none');
  const qemu = { disks: list(9), memory: '1025G', cpus: 256, netdevs: list(9), args: list(257) };
  const board = demoBoardWith({ 'board.yaml': JSON.stringify({ qemu }) });
  expect(await refusalOfUp('--board', board)).toMatch(
    /disks.*\b8\b.*\n.*memory.*16M to 1T.*\n.*cpus.*255.*\n.*netdevs.*\b8\b.*\n.*args.*256/,
  );
});

const entry = (body: string, name = 'a') => `menuentry ${name} {\n${body}\nlinux /${name}\n}\n`;
const SPIN = 'while true; do true; done';

const OVERGROWN = {
  'syslinux.cfg': `INCLUDE large\nINCLUDE 0\n${'INCLUDE empty\n'.repeat(1000)}`,
  large: `# ${long(MIB)}`,
  empty: '',
  ...Object.fromEntries(many(17, (at) => [at, `INCLUDE ${at + 1}`])),
  'grub.cfg': [
    'submenu a {\n'.repeat(17) + entry('') + '}\n'.repeat(17),
    entry('function f { f; }\nf'),
    entry(SPIN),
    entry('a=a\nwhile true; do a=$a$a; done'),
    entry(lines(1001, (at) => `v${at}=a`)),
    lines(501, (at) => entry('', `k${at}`)),
  ].join(''),
};

const TIRING = {
  'grub.cfg': entry(SPIN).repeat(16),
  'syslinux.cfg': lines(120, (at) => `INCLUDE ${at < 9 ? 'large' : at}`),
  large: `# ${long(MIB - 2)}`,
};

test.each([
  [
    'the limits of size and nesting',
    OVERGROWN,
    [
      /large.*(1 MiB|1048576)/,
      /is nested more than 16 deep/,
      /nested too deeply: over 16/,
      /call each other too deeply: over 32/,
      /over 20000 steps/,
      /longer than 16384/,
      /more than 1000 variables/,
      /first 500 options/,
      /ends at 1000 files/,
    ],
  ],
  [
    '300,000 steps, 8 MiB and 100 warnings',
    TIRING,
    [/over 300000 steps/, /8388608 bytes/, /^(warning: .*\n){100}$/],
  ],
])('a scan of boot configs warns past %s', async (_, files, warnings) => {
  const { code, stderr } = await runCapped('pilotlight-bootloader', 'scan', tempDir(files));

  for (const warning of warnings) expect(stderr).toMatch(warning);
  expect(code).toBe(0);
});
