// Loaded into a BMC with --import, to move its wall clock and nobody else's. At the start and at
// each SIGUSR2, the clock is set to the time in the file that CLOCK_FILE names.

import { readFileSync } from 'node:fs';

const RealDate = Date;
let offsetMs = 0;

function set() {
  const time = Number(readFileSync(process.env.CLOCK_FILE, 'utf8'));
  offsetMs = time - RealDate.now();
  process.stdout.write(`clock ${time}\n`);
}

const now = () => RealDate.now() + offsetMs;
globalThis.Date = new Proxy(RealDate, {
  construct: (_, args) => new RealDate(...(args.length ? args : [now()])),
  get: (target, key) => (key === 'now' ? now : Reflect.get(target, key)),
});

set();
process.on('SIGUSR2', set);
