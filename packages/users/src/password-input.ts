// A password never comes from the command line, where every user of the machine could read it.

import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import { UserError } from '@pilotlight/service';
import { decodeText } from '@pilotlight/service/config';

const MAX_INPUT_BYTES = 4096;

async function fromPipe(): Promise<string> {
  let input = Buffer.alloc(0);
  for await (const chunk of process.stdin) {
    input = Buffer.concat([input, chunk]);
    if (input.length > MAX_INPUT_BYTES) throw new UserError('The input is too long for a password');
  }
  return decodeText(input, 'standard input').replace(/\n+$/, '');
}

async function fromTerminal(): Promise<string> {
  const nowhere = new Writable({ write: (_chunk, _encoding, done) => done() });
  const terminal = createInterface({ input: process.stdin, output: nowhere, terminal: true });
  const lines = terminal[Symbol.asyncIterator]();

  async function ask(prompt: string): Promise<string> {
    process.stderr.write(prompt);
    const { done, value } = await lines.next();
    process.stderr.write('\n');
    if (done) throw new UserError('No password was given');
    return value;
  }

  try {
    const password = await ask('New password: ');
    if (password !== (await ask('Once more: '))) throw new UserError('The passwords differ');
    return password;
  } finally {
    terminal.close();
  }
}

export const readPassword = (): Promise<string> =>
  process.stdin.isTTY ? fromTerminal() : fromPipe();
