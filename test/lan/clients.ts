import { Background, onTerminal, PASSWORD, type TestBmc } from '@pilotlight/testing';

export { ipmi } from '../power/machine.ts';

export const ipmitool = (bmc: TestBmc, line: string) => bmc.ipmitool(...line.split(' '));

/** An ipmitool session that stays open, and runs the commands that `finish` gives it. */
export async function ipmiShell(bmc: TestBmc, user = 'root', password = PASSWORD) {
  const shell = new Background('ipmitool', [
    ...bmc.ipmitoolArgs,
    '-U',
    user,
    '-P',
    password,
    'shell',
  ]);
  shell.child.stdin.write('mc info\n');
  await shell.until(() => shell.stdout.includes('IPMI Version'));

  return {
    finish(line: string) {
      shell.child.stdin.end(`${line}\nexit\n`);
      return shell.ended;
    },
  };
}

/** A client that insists on a terminal. The shell prints its process id first. */
export function terminalClient(...words: string[]) {
  const terminal = onTerminal(`echo "pid $$"; exec ${words.join(' ')}`);

  return {
    ended: terminal.ended,
    type: (keys: string) => terminal.child.stdin.write(keys),
    until: (pattern: RegExp) =>
      terminal.until(() => pattern.test(terminal.stdout) && terminal.stdout),
    kill: () => process.kill(Number(/pid (\d+)/.exec(terminal.stdout)[1]), 'SIGKILL'),
  };
}

export async function solActivate(bmc: TestBmc, ...options: string[]) {
  const client = terminalClient('ipmitool', ...bmc.ipmitoolArgs, ...options, 'sol', 'activate');
  await client.until(/SOL Session operational/);
  return client;
}

export async function ipmiconsole(bmc: TestBmc) {
  const host = `127.0.0.1:${bmc.endpoints.ipmiPort}`;
  // It refuses to wait longer than the 20 s between its keep-alives.
  const patience = '--retransmission-timeout=19999';
  const client = terminalClient('ipmiconsole', '-h', host, '-u', 'root', '-p', PASSWORD, patience);
  await client.until(/SOL established/);
  return client;
}
