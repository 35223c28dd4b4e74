// Joins this process's standard input and output to the console.

import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { MAX_CONSOLE_CHUNK_BYTES } from '@pilotlight/interfaces/console';
import { TooManyResources } from '@pilotlight/interfaces/errors';
import { messageOf } from '@pilotlight/service';
import type { ConsoleAttachment } from '@pilotlight/service/console';
import { ESCAPE_HELP, Escapes } from './escapes.ts';

const BUSY_RETRY_MS = 50;

const notify = (text: string): boolean => process.stderr.write(`\r\n[${text}]\r\n`);

export async function show(data: Buffer): Promise<void> {
  if (!process.stdout.write(data)) await once(process.stdout, 'drain');
}

export async function showOutput(attachment: ConsoleAttachment): Promise<void> {
  for await (const data of attachment.output()) await show(data);
}

/** Passes a pipe or file on as it is, as fast as the host takes it, and never resolves. */
export async function forwardPipe(attachment: ConsoleAttachment): Promise<never> {
  for await (const chunk of process.stdin) {
    for (let rest: Buffer = chunk; rest.length > 0; ) {
      try {
        await attachment.write(rest.subarray(0, MAX_CONSOLE_CHUNK_BYTES));
        rest = rest.subarray(MAX_CONSOLE_CHUNK_BYTES);
      } catch (error) {
        if (!TooManyResources.is(error)) throw error;
        await sleep(BUSY_RETRY_MS);
      }
    }
  }
  // The host's answer is still to come.
  return new Promise(() => undefined);
}

/** Passes keys on, Ctrl-C included, until the user quits. Node restores the terminal at exit. */
export async function forwardKeys(attachment: ConsoleAttachment): Promise<void> {
  process.stdin.setRawMode(true);
  notify(`Attached. ${ESCAPE_HELP}`);
  const escapes = new Escapes();

  for await (const typed of process.stdin) {
    for (const keys of escapes.split(typed)) {
      if (keys === 'quit') return void notify('Detached');
      try {
        if (keys === 'help') notify(ESCAPE_HELP);
        else if (keys === 'break') await attachment.sendBreak();
        else await attachment.write(keys);
      } catch (error) {
        notify(messageOf(error));
      }
    }
  }
}
