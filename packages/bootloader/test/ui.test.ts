import { join } from 'node:path';
import { tempDir } from '@pilotlight/testing';
import { Tmux } from '@pilotlight/testing/tmux';
import { buildSync } from 'esbuild';
import { beforeAll, expect, test } from 'vitest';
import { MAC, mailboxAnswers } from './fake-machine.ts';
import { pluginArchive } from './plugin-archive.ts';

const LONG_ARGS = 'root=UUID=0b7a6c1e-52f1-4c0e-9a57-3d2f8e61b9c4 ro quiet console=ttyS0,115200n8';
const BMC_ANSWERS = {
  '06 01': '20 81 02 14 02 bf 00 00 00 01 00',
  '3a 1a': '20 01 01 09 02 bf 00 00 00 01 00 00 00 00 00',
  '0c 02 01 05 00 00': '11 02 00 00 aa bb cc',
};

let program;
beforeAll(() => {
  program = join(tempDir(), 'program.mjs');
  buildSync({
    entryPoints: [join(import.meta.dirname, 'terminal-program.ts')],
    outfile: program,
    bundle: true,
    platform: 'node',
    format: 'esm',
    external: ['*/operator-cli.ts'],
  });
});

async function start(machine = {}, files = {}, ready = '[eth0] 1 boot option') {
  const folder = tempDir({
    'machine.json': JSON.stringify({
      devices: [{ name: 'sda2', uuid: 'ab-12', label: 'boot' }],
      served: {
        'tftp://192.0.2.1/pxelinux.cfg/default': 'default i\nlabel i\nmenu label Install\nkernel k',
        'http://server/more.cfg': 'label Fetched\nkernel k',
      },
      defaults: { 'petitboot,timeout': '3600' },
      answers: BMC_ANSWERS,
      ...machine,
    }),
    'sda2/grub/grub.cfg': `menuentry Debian { linux /vmlinuz ${LONG_ARGS}; initrd /initrd; }
      menuentry Rescue { linux /vmlinuz single; }
      menuentry Windows { chainloader +1; }`,
    'sda2/vmlinuz': 'kernel',
    'sda2/initrd': 'initrd',
    'sda2/raid.pb-plugin': pluginArchive({ 'usr/bin/raid-setup': { content: '' } }),
    ...files,
  });
  const tmux = await Tmux.start(process.execPath, program, folder);
  await tmux.shows(ready);
  return tmux;
}

const times = (count, key) => Array(count).fill(key);

test('each screen, as it looks', async () => {
  const answers = { ...BMC_ANSWERS, '00 09 05 00 00': '01 05 c0 08 00 00 00' };
  const tmux = await start({ answers });
  const screens = [(await tmux.shows('Booting in')).replace(/in \d+ s/, 'in 3600 s')];
  const look = async (keys, text) => {
    await tmux.press(...keys);
    screens.push((await tmux.shows(text)).replace(/\/\S+\/sda2$/m, '/mnt/sda2'));
  };

  await look(['e'], 'Boot option editor');
  await look(['F1'], 'erase up to the cursor');
  await look(['x', 'C-c', 'i'], 'golden');
  await look(['End'], '192.0.2.5');
  await look(['x', 'c'], 'Default console');
  await look(['x', 'g'], 'Up/Down');
  await look(['x', 'l'], 'Deutsch');
  await look(['x', 'u'], 'URL  ');
  await look(['C-c', 'p'], 'not installed');
  await tmux.press('Enter');
  await tmux.shows('Installed RAID Setup');
  await look(['e'], 'Example Storage');
  await look(['x', 'x', 'h'], 'redraw');

  await expect(screens.join(`${'='.repeat(80)}\n`)).toMatchFileSnapshot('fixtures/screens.txt');
});

test('a key stops the countdown, and Enter boots what is selected', async () => {
  const tmux = await start();
  await tmux.press('C-l');
  await tmux.shows('Booting in');
  await tmux.press('Down');
  expect(await tmux.shows('> Rescue')).not.toContain('Booting in');

  await tmux.press('Enter');
  expect(await tmux.shows('execute')).toContain('load kernel: single');
});

test('an edited option boots as edited', async () => {
  const tmux = await start();
  await tmux.press('Down', 'e', ...times(3, 'Tab'), 'initrd', 'Enter', 'Enter');
  await tmux.press('Home', 'xh ', 'End', 'BSpace', 'Left', 'DC', 'é', 'Tab');
  // The menu that is waited for next must not be the one from before these keys.
  await tmux.shows(/> +\[ OK \]/);
  await tmux.press('Enter');
  await tmux.shows('Boot options');
  await tmux.press('Enter');
  expect(await tmux.shows('execute')).toContain('load kernel + initrd: xh singé');
});

test('a new option needs a kernel, and a failed boot says why', async () => {
  const tmux = await start();
  await tmux.press('n', ...times(6, 'Tab'), 'Enter');
  await tmux.shows('Cannot keep the option: it needs a kernel');
  await tmux.press(...times(4, 'Up'), '/typo', ...times(4, 'Tab'), 'Enter');
  await tmux.shows('Boot options');

  await tmux.press('Down', 'Down', 'Enter');
  expect(await tmux.shows('Cannot boot typo: there is no /typo on sda2')).toContain('> typo');
});

test('the configuration is checked, stored and put to use, and overrides are cleared', async () => {
  const answers = {
    ...mailboxAnswers('petitboot,bootdevs=any'),
    '00 09 05 00 00': '01 05 c0 18 00 00 00',
  };
  const tmux = await start({ answers });
  await tmux.press('c', 'Tab', 'C-u', '5', 'Tab', 'Left', 'Left', 'Tab', 'Tab', 'Tab');
  await tmux.press('Space', 'Tab', 'Space', 'Tab', 'Right', 'Tab', 'Right', 'Tab', '192.0.2.9');
  await tmux.press(...times(5, 'Tab'), 'Right', 'Tab', 'Tab', 'Enter');
  await tmux.shows('"192.0.2.9" is not an address');

  await tmux.press(...times(7, 'Up'), '/24', ...times(7, 'Tab'), 'Enter');
  await tmux.shows(/Boot options.*\[eth0\] 0 boot options/s);
  await tmux.press('Enter');
  const screen = await tmux.shows('petitboot,write?');

  expect(screen).toContain('ipmi 00 08 05 80 00 00 00 00\nipmi 00 08 07 00 00');
  expect(screen).toContain('static eth0 192.0.2.9/24');
  expect(JSON.parse(/\{.*\}/s.exec(screen)[0].replaceAll('\n', ''))).toEqual({
    'petitboot,timeout': '5',
    'petitboot,bootdevs': `mac:${MAC} any`,
    'petitboot,network': `${MAC},static,192.0.2.9/24`,
    'petitboot,write?': 'true',
  });
});

test('every language fits the screen', async () => {
  const tmux = await start();
  for (const [title, form] of [
    ['Startoptionen', 'Standardkonsole'],
    ['Opciones de arranque', 'Consola por defecto'],
    ['Options de démarrage', 'Console par défaut'],
  ]) {
    await tmux.press('l', 'Down', 'Enter');
    expect(await tmux.shows(title)).not.toContain('~');
    await tmux.press('c');
    expect(await tmux.shows(form)).not.toContain('~');
    await tmux.press('Escape');
    await tmux.shows(title);
  }
});

test('the shell and a plugin get the terminal, and give it back', async () => {
  const tmux = await start();
  await tmux.press('x');
  await tmux.shows('Type "exit"');
  await tmux.press('echo $((6 * 7))', 'Enter');
  await tmux.shows(/42$/m);
  await tmux.press('exit', 'Enter');
  await tmux.shows('Boot options');

  await tmux.press('p', 'Enter');
  await tmux.shows('Installed');
  await tmux.press('e', 'Enter');
  expect(await tmux.shows('Press Enter')).toContain('/usr/bin/raid-setup');
  await tmux.press('Enter');
  await tmux.shows('/usr/bin/raid-setup ended with 0');
});

test('options come from a URL, and from a rescan in safe mode', async () => {
  const safe = await start(
    { answers: { '00 09 05 00 00': '01 05 80 0c 00 00 00' } },
    {},
    'Safe mode:',
  );
  expect(await safe.screen()).not.toContain('Debian');
  await safe.press('r');
  await safe.shows('Debian');

  const tmux = await start();
  await tmux.press('u', 'http://server/more.cfg', 'Enter', 'Enter');
  await tmux.shows('[http://server/more.cfg]\n   Fetched');
});

test('a long menu scrolls, and odd names stay on their own lines', async () => {
  const names = [
    '\x1b[2Jwipe',
    '起動'.repeat(30),
    ...Array.from({ length: 30 }, (_, n) => `Entry ${n}`),
  ];
  const config = names.map((name) => `menuentry '${name}' { linux /k; }`).join('\n');
  const tmux = await start({}, { 'sda2/grub/grub.cfg': config });
  expect(await tmux.screen()).toMatch(
    /> \\x1b\[2Jwipe \(\*\)\n {3}(起動)+起?~\n {3}Entry 0\n.*vvv\n-/s,
  );

  await tmux.press('End');
  expect(await tmux.shows('> x  Exit to shell')).toContain('^^^');
});
