import { appendFile, readFile, rm } from 'node:fs/promises';
import { RUN } from '../image/layout.ts';
import type { Kexec } from '../loader/machine.ts';
import { tool } from './tools.ts';

const JOINED_INITRD = `${RUN}/initrd`;
/** Linux looks for a further archive only at a multiple of four bytes. */
const ARCHIVE_ALIGNMENT = 4;

async function join(initrds: readonly string[]): Promise<string> {
  for (const path of initrds) {
    const content = await readFile(path);
    await appendFile(JOINED_INITRD, content);
    await appendFile(JOINED_INITRD, Buffer.alloc(-content.length & (ARCHIVE_ALIGNMENT - 1)));
  }
  return JOINED_INITRD;
}

/** `beforeLeaving` is the last chance to tidy the console. */
export const linuxKexec = (beforeLeaving: () => () => void): Kexec => ({
  async load({ kernel, initrds, args }) {
    try {
      const initrd = initrds.length > 1 ? await join(initrds) : initrds[0];
      const options = [`--command-line=${args}`, ...(initrd ? [`--initrd=${initrd}`] : [])];
      await tool('kexec', '--kexec-syscall-auto', '--load', kernel, ...options);
    } finally {
      await rm(JOINED_INITRD, { force: true });
    }
  },

  async execute() {
    const comeBack = beforeLeaving();
    await tool('kexec', '--exec').finally(comeBack);
    throw new Error('the kernel did not start');
  },
});
