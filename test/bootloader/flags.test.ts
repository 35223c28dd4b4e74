import { binary, demoBoardWith, run, tempDir } from '@pilotlight/testing';
import { expect, test } from 'vitest';

test.for([
  ['', '--bootloader needs --host qemu'],
  ['--host qemu --kernel vmlinuz', '--kernel cannot go with --bootloader, which brings its own'],
  ['--host qemu --disk /no/such.img', '--disk: /no/such.img does not exist'],
  ['--host qemu', '--bootloader needs 512 MiB of memory, and the guest has 256'],
  ['--host qemu', '--bootloader needs 512 MiB of memory, and the guest has 256', 'append: quiet'],
  [
    '--host qemu',
    "board.yaml's qemu.kernel cannot go with --bootloader, which brings its own",
    'kernel: vmlinuz',
  ],
])('up --bootloader %s is refused before any download: %s', async ([flags, message, key = '']) => {
  const board = demoBoardWith({ 'board.yaml': `qemu: { memory: 256, ${key} }` });
  const args = ['up', '--bootloader', '--board', board, '--state-dir', tempDir()];
  const env = { XDG_CACHE_HOME: tempDir() };

  const outcome = await run(binary('pilotlight'), [...args, ...(flags.match(/\S+/g) ?? [])], {
    env,
  });
  expect(outcome).toMatchObject({ code: 1, stderr: `pilotlight: ${message}\n` });
});
