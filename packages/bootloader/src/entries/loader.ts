// The program that the image's init starts. Nothing else in this package mounts, maps or kexecs.

import { existsSync } from 'node:fs';
import { messageOf } from '@pilotlight/service';
import { CONTROL_SOCKET, RELEASE_FILE } from '../image/layout.ts';
import { Loader } from '../loader/loader.ts';
import { runShellCommand } from '../loader/shell-commands.ts';
import { serveShell } from '../system/control-socket.ts';
import { Hotplug } from '../system/hotplug.ts';
import { linuxKexec } from '../system/kexec.ts';
import { linuxMachine } from '../system/machine.ts';
import { Terminal } from '../ui/terminal.ts';
import { Ui } from '../ui/ui.ts';

if (process.ppid !== 1 || !existsSync(RELEASE_FILE)) {
  console.error('The boot loader runs only when the init of its own image starts it');
  process.exit(1);
}

const terminal = new Terminal(process.stdin, process.stdout);
const hotplug = new Hotplug();
const kexec = linuxKexec(() => terminal.release());
const loader = new Loader(linuxMachine(hotplug, kexec));
const { status } = loader;

// A bug in one corner must not leave a machine that cannot be booted by hand.
process.on('uncaughtException', (error) => status.say(`Unexpected failure: ${messageOf(error)}`));

new Ui(loader, terminal).start();
serveShell(CONTROL_SOCKET, (request) => runShellCommand(loader, request));

async function start(): Promise<void> {
  // Loading drivers causes many events, each of which starts a script once they are followed. So
  // most are loaded before that, and a second pass takes whatever appeared in between.
  await status.attempt('Cannot load drivers', () => hotplug.coldplug());
  void status.attempt('Cannot follow new devices', () => hotplug.follow());
  await status.attempt('Cannot load drivers', () => hotplug.coldplug());
  await loader.start();
}

void start();
