import { describe, expect, test } from 'vitest';
import { updateEnvironmentBlock } from '../src/formats/grub/environment-block.ts';
import { grubenv, scanFiles, volume } from './scanning.ts';

const grub = (script, files = {}, others?) =>
  scanFiles({ 'boot/grub/grub.cfg': script, ...files }, others);
const entry = (title, rest = '') => `menuentry ${title} ${rest} {\n  linux /vmlinuz\n}\n`;

/** The arguments that the kernel gets from `words`, after `setup` has run. */
async function argsOf(words, setup = '') {
  const { options, problems } = await grub(`${setup}\nmenuentry a {\nlinux /k ${words}\n}`);
  expect(problems).toEqual([]);
  return options[0].args;
}

describe('words', () => {
  test.each([
    ['a   b # c', '', 'a b'],
    ['a#b', '', 'a#b'],
    ['a\\\nb', '', 'ab'],
    [`'$v' "$v" \\$v`, 'v=1', '$v 1 $v'],
    ['x$v', 'set v="1 2"', 'x1 2'],
    ['"x$v"', 'set v="1 2"', '"x1 2"'],
    [`$\{v}y $vy z`, 'v=1', '1y z'],
    ['$v', 'v=1; unset v', ''],
    ['a\\;b', '', 'a;b'],
  ])('%j after %j gives %j', async (words, setup, expected) => {
    expect(await argsOf(words, setup)).toBe(expected);
  });
});

describe('control flow', () => {
  test.each([
    ['[ a = a ]', true],
    ['[ a != a ]', false],
    ['[ 10 -gt 9 ]', true],
    ['[ "$unset" ]', false],
    ['[ $unset ]', true],
    ['[ -z "" -a -n x ]', true],
    ['[ a = b -o b = b ]', true],
    ['[ ! -f /boot/grub ]', true],
    ['[ -d /boot/grub -a -s $prefix/grub.cfg ]', true],
    ['! test -e /nothing', true],
    ['no_such_command', false],
  ])('if %s is %s', async (condition, expected) => {
    const setup = `if ${condition}; then v=true; else v=false; fi`;
    expect(await argsOf('$v', setup)).toBe(String(expected));
  });

  test('takes only the first branch that holds', async () => {
    const setup = 'if false; then v=1; elif true; then v=2; elif true; then v=3; else v=4; fi';
    expect(await argsOf('$v', setup)).toBe('2');
  });

  test('runs functions and loops', async () => {
    const setup = `
      function add { v="$v $1/$#"; return 1; v=unreached; }
      for n in a b c d; do
        if [ $n = b ]; then continue; fi
        if [ $n = d ]; then break; fi
        add $n x
      done
      while [ "$w" != xx ]; do w=x$w; done
      add e; status=$?`;
    expect(await argsOf('$v $w $status', setup)).toBe('a/2 c/2 e/1 xx 1');
  });

  test('runs an entry after the whole file, and apart from the others', async () => {
    const script = 'menuentry a { linux /k $v; v=a; }\nmenuentry b { linux /k $v; }\nv=late';
    expect((await grub(script)).options.map(({ args }) => args)).toEqual(['late', 'late']);
  });

  test('shows a submenu only the exported variables', async () => {
    const script = 'a=1; b=2; export b\nsubmenu s { menuentry e { linux /k $a $b; } }';
    expect((await grub(script)).options[0].args).toBe('2');
  });
});

describe('the default', () => {
  const menu = `${entry('One')}submenu More --id more {\n${entry('Two')}${entry('Three', '--id t')}}
    ${entry('Four', '--class x --id=four')}`;

  test.each([
    ['', 'One'],
    ['2', 'Four'],
    ['four', 'Four'],
    ['Four', 'Four'],
    ['1>1', 'Three'],
    ['more>t', 'Three'],
    ['More>Two', 'Two'],
    ['9', 'One'],
    ['gone', 'One'],
  ])('%j is %s', async (value, expected) => {
    expect((await grub(`set default="${value}"\n${menu}`)).defaultName).toBe(expected);
  });

  test('comes from the environment block, and the choice is noted for saving', async () => {
    const script = `load_env; set default="$saved_entry"\n${entry('One')}
      submenu S { menuentry Two --id two { saved_entry=$chosen; save_env saved_entry; linux /k; } }`;
    const { options } = await grub(script, { 'boot/grub/grubenv': grubenv('saved_entry=1>0') });

    expect(options).toMatchObject([
      { isDefault: false, saves: [] },
      {
        isDefault: true,
        saves: [{ file: '/boot/grub/grubenv', name: 'saved_entry', value: 'S>two' }],
      },
    ]);
  });

  test('is the fallback when it cannot be booted, and otherwise none', async () => {
    const script = `menuentry Other { chainloader +1; }\n${entry('One')}`;
    expect((await grub(script)).defaultName).toBeUndefined();
    expect((await grub(`fallback=1\n${script}`)).defaultName).toBe('One');
  });
});

describe('other files and devices', () => {
  test('follows source and configfile', async () => {
    const { names } = await grub('source $prefix/a.cfg\nmenuentry c { configfile /c.cfg; }', {
      'boot/grub/a.cfg': entry('Sourced'),
      'c.cfg': entry('Chained'),
    });
    expect(names).toEqual(['Sourced', 'Chained']);
  });

  test.each(['--fs-uuid --set=root AB-12', '-l --set root data', '--set -f /marker'])(
    'search %s finds another device',
    async (how) => {
      const other = volume('sdb2', { marker: '' }, { uuid: 'ab-12', label: 'data' });
      const script = `menuentry a { search --no-floppy ${how}; linux /k; initrd /a (hd0,1)/b; }`;
      expect((await grub(script, {}, [other])).options).toMatchObject([
        { kernel: 'sdb2:/k', initrds: ['sdb2:/a', '/b'] },
      ]);
    },
  );

  test('lists BLS entries newest first, with variables filled in', async () => {
    const bls = (version) => `title Linux ${version}\nlinux /vmlinuz-${version}\noptions $opts ro`;
    const { options } = await grub('load_env; default=$saved_entry; blscfg', {
      'boot/grub/grubenv': grubenv('opts=root=/dev/sda2', 'saved_entry=m-6.9'),
      'loader/entries/m-6.9.conf': bls('6.9'),
      'loader/entries/m-6.10.conf': bls('6.10'),
    });
    expect(options).toMatchObject([
      { name: 'Linux 6.10', kernel: '/vmlinuz-6.10', args: 'root=/dev/sda2 ro', isDefault: false },
      { name: 'Linux 6.9', isDefault: true },
    ]);
  });
});

describe('faults', () => {
  test.each([
    ['if true; then linux /k', /grub.cfg:7: "if" lacks its "fi"; skipped the entry on line 5/],
    ['linux /k a|b', /grub.cfg:6: "\|" must be quoted/],
    ['linux /k "open', /grub.cfg:6: a quote is not closed/],
    ['echo nothing', /grub.cfg:5: skipped "Bad": it loads no kernel/],
    ['while true; do true; done', /grub.cfg:6: skipped "Bad": the script runs for too long/],
    ['function f { f; }; f', /grub.cfg:6: .* too deeply/],
    ['v=x; while true; do v=$v$v; done', /grub.cfg:6: .* longer than 16384/],
  ])('%j costs only its entry', async (body, problem) => {
    const found = await grub(
      `default=2\n${entry('One')}menuentry Bad {\n${body}\n}\n${entry('Two')}`,
    );
    expect(found).toMatchObject({
      names: ['One', 'Two'],
      defaultName: 'Two',
      problems: [expect.stringMatching(problem)],
    });
  });

  test('a file that sources itself ends', async () => {
    const { problems } = await grub('source $prefix/grub.cfg; source $prefix/grub.cfg');
    expect(problems).toEqual([expect.stringContaining('too deeply')]);
  });
});

describe('the environment block', () => {
  const update = (text, name, value) =>
    String(updateEnvironmentBlock(Buffer.from(text), [{ file: '', name, value }]));

  test('keeps its size and its other variables', () => {
    expect(update(grubenv('a=1', 'b=2'), 'a', 'x\\\ny')).toBe(grubenv('a=x\\\\\\\ny', 'b=2'));
    expect(update(grubenv('a=1', 'b=2'), 'a', undefined)).toBe(grubenv('b=2'));
  });

  test('refuses what does not fit, and any other file', () => {
    expect(() => update(grubenv(), 'a', 'x'.repeat(1024))).toThrow('do not fit');
    expect(() => update('root:x:0:0', 'a', '1')).toThrow('not a GRUB environment block');
  });
});
