// Loaded into a service with `--import`, this makes its flash files misbehave as the JSON file
// that FLASH_FAULTS names says at that moment:
//   hold      writes to a slot wait
//   corrupt   a slot does not keep what is written
//   fail      writes to a slot fail
//   killAt    the process is killed at that step; a write first gets the share `keep` of its bytes out

import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { setTimeout as sleep } from 'node:timers/promises';

const { open, truncate } = fs.promises;
const faults = () => JSON.parse(fs.readFileSync(process.env.FLASH_FAULTS, 'utf8'));
const partOf = (path) => /\/flash\/(?:bmc|host)-(a|b|env)$/.exec(path)?.[1];
let steps = 0;

function step(name, lastAct = () => {}) {
  if (faults().killAt !== steps++) return;
  lastAct();
  fs.writeSync(2, `Killed at: ${name}\n`);
  process.kill(process.pid, 'SIGKILL');
}

function sabotage(file, kind) {
  const [read, write, sync] = [file.read, file.write, file.sync].map((method) => method.bind(file));

  file.read = (...args) => {
    if (kind === 'slot') step('read slot');
    return read(...args);
  };
  file.write = async (bytes, offset, length, position) => {
    step(`write ${kind}`, () =>
      fs.writeSync(file.fd, bytes, offset, Math.floor(length * faults().keep), position),
    );
    if (kind !== 'slot') return write(bytes, offset, length, position);

    while (faults().hold) await sleep(5);
    if (faults().fail) throw Object.assign(new Error('EIO: i/o error, write'), { code: 'EIO' });
    const kept = faults().corrupt ? Buffer.from(bytes).fill(0x55, offset, offset + 4) : bytes;
    return write(kept, offset, length, position);
  };
  file.sync = () => {
    step(`sync ${kind}`);
    return sync();
  };
}

fs.promises.open = async (path, ...rest) => {
  const file = await open(path, ...rest);
  if (partOf(path)) sabotage(file, partOf(path) === 'env' ? 'environment' : 'slot');
  return file;
};
fs.promises.truncate = (path, ...rest) => {
  if (partOf(path)) step('erase slot');
  return truncate(path, ...rest);
};
syncBuiltinESMExports();
