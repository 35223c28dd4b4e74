import { describe, expect, test } from 'vitest';
import { configCandidates, scanPxe } from '../src/formats/pxe.ts';
import { Scan } from '../src/formats/scan.ts';
import { scanFiles } from './scanning.ts';

describe('SYSLINUX', () => {
  test('resolves paths from the first file, and inherits APPEND only where a label has none', async () => {
    const { options, problems } = await scanFiles({
      'isolinux/isolinux.cfg':
        'APPEND quiet\nDEFAULT b extra\nLABEL a\nKERNEL a\nINCLUDE m/more.cfg',
      'isolinux/m/more.cfg': `label b\n menu label ^Rescue\n linux /b\n append initrd=x,/y ro
        text help\n label not-one\n endtext\nlabel c\n kernel c\n append -`,
    });
    expect(problems).toEqual([]);
    expect(options).toMatchObject([
      { name: 'a', kernel: '/isolinux/a', args: 'quiet', isDefault: false },
      {
        name: 'Rescue',
        initrds: ['/isolinux/x', '/y'],
        args: 'initrd=x,/y ro extra',
        isDefault: true,
      },
      { name: 'c', args: '' },
    ]);
  });

  test.each([
    ['', undefined],
    ['DEFAULT a', 'a'],
    ['UI menu.c32\nDEFAULT a', 'b'],
    ['DEFAULT vesamenu.c32', 'b'],
    ['UI menu.c32\nONTIMEOUT a', 'a'],
    ['DEFAULT local', undefined],
  ])('after %j the default is %s', async (head, expected) => {
    const marked = head.includes('menu') ? 'MENU DEFAULT' : '';
    const text = `${head}\nLABEL a\nKERNEL a\nLABEL b\n${marked}\nKERNEL b\nLABEL local\nLOCALBOOT 0`;
    expect((await scanFiles({ 'syslinux.cfg': text })).defaultName).toBe(expected);
  });

  test('reports and skips what is not Linux, and a loop of includes', async () => {
    const { names, problems } = await scanFiles({
      'syslinux.cfg': 'LABEL dos\nKERNEL dos.com\nINCLUDE syslinux.cfg\nLABEL ok\nKERNEL k',
    });
    expect(names).toEqual(['ok']);
    expect(problems).toEqual([
      '/syslinux.cfg:3: /syslinux.cfg includes itself or is nested more than 16 deep',
      '/syslinux.cfg:1: skipped "dos": dos.com is not Linux',
    ]);
  });
});

describe('PXELINUX', () => {
  const client = {
    mac: '52:54:00:12:34:56',
    address: '192.0.2.91',
    netmask: '255.255.255.0',
    server: '192.0.2.1',
    bootFile: 'boot/pxelinux.0',
  };

  test('tries the UUID, the MAC, ever shorter addresses, then "default"', () => {
    const names = 'u-1 01-52-54-00-12-34-56 C000025B C000025 C00002 C0000 C000 C00 C0 C default';
    expect(configCandidates({ ...client, uuid: 'u-1' })).toEqual(
      names.split(' ').map((name) => `tftp://192.0.2.1/boot/pxelinux.cfg/${name}`),
    );
  });

  test.each([
    [{ configFile: 'my.cfg' }, ['tftp://192.0.2.1/boot/my.cfg']],
    [{ configFile: 'my.cfg', pathPrefix: 'http://h/p' }, ['http://h/p/my.cfg']],
    [{ configFile: 'http://h/a.cfg', server: undefined }, ['http://h/a.cfg']],
    [{ server: undefined }, []],
  ])('with %j tries %j', (offer, expected) => {
    expect(configCandidates({ ...client, ...offer })).toEqual(expected);
  });

  test('reads options and plugins from the first config that exists', async () => {
    const text = `default linux\nlabel linux\nkernel ./os/vmlinuz\nappend ro initrd=::top.img
      ipappend 2\nplugin RAID Setup\ntarball http://h/raid.pb-plugin`;
    const scan = new Scan({
      read: async (url) => (url.endsWith('/C000') ? Buffer.from(text) : undefined),
    });

    expect(await scanPxe(scan, client)).toBe('tftp://192.0.2.1/boot/pxelinux.cfg/C000');
    expect(scan.options).toMatchObject([
      {
        kernel: 'tftp://192.0.2.1/boot/os/vmlinuz',
        initrds: ['tftp://192.0.2.1/top.img'],
        args: 'ro initrd=::top.img BOOTIF=01-52-54-00-12-34-56',
        isDefault: true,
      },
    ]);
    expect(scan.plugins).toEqual([{ name: 'RAID Setup', location: 'http://h/raid.pb-plugin' }]);
  });
});

test('the native format', async () => {
  const { options, problems } = await scanFiles({
    'boot/petitboot.conf':
      'default B\nname A\nargs lost\nname B\nimage /k\ninitrd /i\nargs a\nargs b',
  });
  expect(options).toMatchObject([
    { name: 'B', kernel: '/k', initrds: ['/i'], args: 'a b', isDefault: true },
  ]);
  expect(problems).toEqual(['/boot/petitboot.conf:2: skipped "A": it has no image']);
});

test('yaboot', async () => {
  const { options, problems } = await scanFiles({
    'etc/yaboot.conf': `default = o\nroot=/dev/sda3\nread-only
      image=/new\n label=new\n initrd=hd:2,/i\n append = "a b" # comment
      image=/bad\n append="open
      image=/old\n alias=o\n literal="only this"`,
  });
  expect(options).toMatchObject([
    { name: 'new', initrds: ['sda2:/i'], args: 'root=/dev/sda3 ro a b', isDefault: false },
    { name: 'old', args: 'only this', isDefault: true },
  ]);
  expect(problems).toEqual([
    '/etc/yaboot.conf:8: skipped "bad": the quote on line 9 is not closed',
  ]);
});

test('kboot', async () => {
  const { options, problems } = await scanFiles({
    'etc/kboot.conf': `default=b\nroot=/dev/sda1\na='/k initrd=/i quiet'\nb=sdb1:/k root=/dev/sdb1\nc="/k`,
  });
  expect(options).toMatchObject([
    { name: 'a', initrds: ['/i'], args: 'root=/dev/sda1 quiet', isDefault: false },
    { name: 'b', kernel: 'sdb1:/k', args: 'root=/dev/sdb1', isDefault: true },
  ]);
  expect(problems).toEqual(['/etc/kboot.conf:5: skipped "c": the quotes do not match']);
});

test('BLS entries without GRUB', async () => {
  const found = await scanFiles({
    'loader/loader.conf': 'default arch-*',
    'loader/entries/arch-1.conf': 'title Arch\nlinux /a',
    'loader/entries/other.conf': 'title Other\nlinux /o',
  });
  expect(found).toMatchObject({ names: ['Other', 'Arch'], defaultName: 'Arch' });
});

describe.each([
  ['grub/grub.cfg', 'menuentry "Café" {\n linux /k ro\n}\n'],
  ['SYSLINUX.CFG', 'label Café\n kernel /k\n append ro\n'],
  ['petitboot.conf', 'name Café\nimage /k\nargs ro\n'],
  ['yaboot.conf', 'image=/k\n label=Café\n append="ro"\n'],
  ['kboot.conf', 'Café="/k ro"\n'],
])('%s', (file, text) => {
  const windows = `\uFEFF${text.replaceAll('\n', '\r\n')}`;

  test.each([
    ['with a BOM and CRLF', Buffer.from(windows)],
    ['as UTF-16', Buffer.from(windows, 'utf16le')],
  ])('is read when saved %s', async (_how, bytes) => {
    expect(await scanFiles({ [file]: bytes })).toMatchObject({
      options: [{ name: 'Café', kernel: '/k', args: 'ro' }],
      problems: [],
    });
  });
});
