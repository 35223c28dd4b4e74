import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MAX_OPTIONS } from '../src/formats/scan.ts';
import { scanVolume } from '../src/formats/volume.ts';

const VOCABULARY = {
  '/grub.cfg': `menuentry submenu linux initrd if then elif else fi for in while until do done
    function return break source configfile /grub.cfg search --set load_env save_env blscfg set
    default=1 export shift true [ ] ( ) ! -a = { } ; ' " \\ $ $a $@ a=$a$a a`,
  '/syslinux.cfg': `label kernel linux append initrd initrd=a,b include config /syslinux.cfg menu
    default begin end text endtext ui ontimeout plugin tarball sysappend - a`,
  '/petitboot.conf': 'name image initrd args dtb default description a',
  '/yaboot.conf': 'image other label default append literal partition = " \\ # hd:2,/a a',
  '/kboot.conf': `default root initrd = ' " # a sda1:/a`,
};

/** A file system in which every path that a config may name leads back to that config. */
const volumeWith = (file, bytes) => ({
  own: { name: 'sda1' },
  read: async (location) => (location === file || location === '/a' ? bytes : undefined),
  stat: async () => ({ isFolder: false, size: 1, modifiedMs: 0 }),
  list: async () => [],
  find: async () => undefined,
});

test.each(Object.entries(VOCABULARY))('any %s gives usable options', async (file, vocabulary) => {
  const word = fc.constantFrom(...vocabulary.split(/\s+/));
  const gap = fc.constantFrom(' ', ' ', '\n', '');
  const script = fc
    .array(fc.tuple(word, gap), { maxLength: 120, size: 'max' })
    .map((pairs) => Buffer.from(pairs.flat().join('')));

  await fc.assert(
    fc.asyncProperty(fc.oneof({ arbitrary: script, weight: 5 }, fc.uint8Array()), async (bytes) => {
      const { options } = await scanVolume(volumeWith(file, Buffer.from(bytes)));
      expect(options.filter(({ name, kernel }) => !name || !kernel)).toEqual([]);
      expect(options.filter(({ isDefault }) => isDefault).length).toBeLessThan(2);
    }),
  );
});

test.each([
  ['/grub.cfg', 'if true; then '.repeat(50_000)],
  ['/grub.cfg', 'menuentry a {\n'.repeat(50_000)],
  ['/grub.cfg', 'menuentry a { linux /k; }\n'.repeat(30_000)],
  ['/grub.cfg', 'submenu a { source /a; }\n'.repeat(20)],
  ['/grub.cfg', `[ ${'( '.repeat(8000)} ]`],
  ['/syslinux.cfg', 'include /a\nlabel x\nkernel k\n'.repeat(300)],
  ['/syslinux.cfg', 'label x\nkernel k\n'.repeat(50_000)],
  ['/yaboot.conf', `append="${'\\'.repeat(500_000)}`],
  ['/kboot.conf', 'a=/k\n'.repeat(100_000)],
])('a huge or endless %s ends within the limits (%#)', async (file, text) => {
  const { options, problems } = await scanVolume(volumeWith(file, Buffer.from(text)));
  expect(options.length).toBeLessThanOrEqual(MAX_OPTIONS);
  expect(problems.length).toBeLessThanOrEqual(100);
});
