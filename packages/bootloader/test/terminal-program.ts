// The loader's interface on a fake machine, for a test to run in a terminal. Its argument is a
// folder with the machine's description and its disks.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { systemClock } from '@pilotlight/service';
import { Loader } from '../src/loader/loader.ts';
import { Terminal } from '../src/ui/terminal.ts';
import { Ui } from '../src/ui/ui.ts';
import { FakeMachine } from './fake-machine.ts';

const [folder] = process.argv.slice(2);
const { devices, ...given } = JSON.parse(readFileSync(join(folder, 'machine.json'), 'utf8'));
const machine = Object.assign(new FakeMachine(folder, systemClock), given);
const terminal = new Terminal(process.stdin, process.stdout);

machine.kexec.execute = async () => {
  terminal.release();
  console.log([...machine.events, 'execute', JSON.stringify(machine.stored)].join('\n'));
};

const loader = new Loader(machine);
new Ui(loader, terminal).start();
await loader.start();
for (const device of devices) await machine.plug({ ...device, folder: join(folder, device.name) });
if (!loader.isInSafeMode) machine.answerDhcp();
// A released terminal no longer keeps the process alive, and the test has yet to read the screen.
setInterval(() => undefined, 60_000);
