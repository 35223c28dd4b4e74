import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { binary, run, tempDir } from '@pilotlight/testing';
import { expect, test } from 'vitest';

const scan = (...args) => run(binary('pilotlight'), ['bootloader', 'scan', ...args]);

test('prints options as JSON, and problems apart from them', async () => {
  const disk = tempDir({
    'boot/grub/grub.cfg': `menuentry A { linux /a ro; initrd /i; }
      menuentry Bad { chainloader +1; }
      menuentry B { linux /b; }`,
  });
  const { code, stdout, stderr } = await scan(disk, '--json');

  expect(JSON.parse(stdout)).toEqual([
    { name: 'A', kernel: '/a', initrd: '/i', args: 'ro', default: true },
    { name: 'B', kernel: '/b', initrd: null, args: '', default: false },
  ]);
  expect(stderr).toBe(
    'warning: /boot/grub/grub.cfg:2: skipped "Bad": "chainloader" is not supported\n',
  );
  expect(code).toBe(0);
});

test('keeps control characters from the terminal', async () => {
  const { stdout } = await scan(tempDir({ 'kboot.conf': 'a\x1b[2Jb=/k' }));
  expect(stdout).toBe('a\\x1b[2Jb\n  kernel  /k\n');
});

test('follows no link out of the folder', async () => {
  const disk = tempDir();
  symlinkSync(
    join(tempDir({ 'kboot.conf': 'outside=/k' }), 'kboot.conf'),
    join(disk, 'kboot.conf'),
  );
  expect((await scan(disk, '--json')).stdout).toBe('[]\n');
});

test('says when it is not given a folder', async () => {
  expect(await scan(join(tempDir({ 'disk.img': '' }), 'disk.img'))).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('this is not a folder'),
  });
});
