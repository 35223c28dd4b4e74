// PILOTLIGHT_TEST_RUNS=2000 runs the long form: ten folders of each kind.

import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cases, PASSWORD, TestBmc } from '@pilotlight/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ROOT as REST } from '../ipmi/clients.ts';
import { ipmi, quickBoard } from '../power/machine.ts';
import { CHASSIS, MANAGER, ROOT, SYSTEM } from '../redfish/support.ts';
import { expectPowerControl, openDoors } from './support/doors.ts';
import { copyOfState, filesIn, RELEASES } from './support/kept-state.ts';

const SEEDS = fc.sample(fc.nat(), { ...cases(1), unbiased: true });

const write = (change) => (file) => writeFileSync(file, change(readFileSync(file)));

/** What a failing flash, a power cut under another file system, or a hand can leave. */
const WRECKS = [
  write(() => ''),
  write((bytes) => bytes.subarray(0, bytes.length >> 1)),
  write((bytes) => bytes.fill(0)),
  write((bytes) => bytes.fill(0xff)),
  write(() => 'null'),
  write(() => '['.repeat(100_000)),
  write(() => '{"version": 99, "data": {}}'),
  (file) => {
    rmSync(file);
    mkdirSync(file);
  },
];

const ODD_VALUES = [null, '', '\0', '\ud800', -1, 0.5, 2 ** 32, 1e300, [], {}];

/** The same JSON with one value changed, so that much of it passes for whole. */
function withOddValue(text: string, choice: number): string {
  const stored = JSON.parse(text);
  const places = [];
  const visit = (holder, key) => {
    const value = holder[key];
    if (typeof value !== 'object' || value === null) places.push([holder, key]);
    else for (const inner of Object.keys(value)) visit(value, inner);
  };
  visit(stored, 'data');

  const [holder, key] = places[choice % places.length] ?? [stored, 'data'];
  // A value of the right type gets furthest.
  const alike = ODD_VALUES.filter((odd) => typeof odd === typeof holder[key]);
  const odd = alike.length > 0 ? alike : ODD_VALUES;
  holder[key] = odd[(choice >> 12) % odd.length];
  return JSON.stringify(stored);
}

/** Uses all that has a file, since some are read only when they are needed. */
async function expectService(bmc: TestBmc): Promise<void> {
  const { doors, admin } = openDoors(bmc.endpoints);
  // The copy of the password that IPMI needs may be among the losses.
  await admin().patch(`${ROOT}/AccountService/Accounts/root`, { Password: PASSWORD });

  const paths = [
    ...[SYSTEM, MANAGER, `${CHASSIS}/Sensors?$expand=.`, `${SYSTEM}/VirtualMedia/CD`],
    ...[`${MANAGER}/LogServices/Audit/Entries`, `${SYSTEM}/LogServices/EventLog/Entries`],
    ...[`${ROOT}/EventService/Subscriptions?$expand=.`, `${MANAGER}/EthernetInterfaces?$expand=.`],
    ...[`${REST}/enumerate`, '/org/openbmc/enumerate', '/metrics'],
  ];
  for (const path of paths) await admin().read(path);
  for (const line of ['sdr elist', 'sel elist', 'fru', 'mc getsysinfo system_name', 'sol info 1']) {
    await ipmi(bmc, line);
  }

  await expectPowerControl(bmc, doors.redfish);
  await doors.ipmi.write.tag('tag-9999');
  expect(await doors.legacy.read()).toMatchObject({ tag: 'tag-9999' });
}

async function damagedState(seed: number, damage) {
  const stateDir = await copyOfState(RELEASES.at(-1));
  // The virtual board's flash is hardware, and test/firmware damages that.
  const files = filesIn(stateDir).filter((name) => /^(?!virtual-board).*\//.test(name));
  const choices = fc.sample(fc.nat(), { seed, numRuns: files.length, unbiased: true });

  for (const [index, name] of files.entries()) damage(join(stateDir, name), choices[index]);
  return { stateDir, stored: files.filter((name) => name.endsWith('.json')) };
}

test.each(SEEDS)('with every file wrecked (%i), each is kept and reported', async (seed) => {
  const wreck = (file, choice) => WRECKS[choice % WRECKS.length](file);
  const { stateDir, stored } = await damagedState(seed, wreck);
  const bmc = await TestBmc.start({ stateDir, args: quickBoard() });
  await expectService(bmc);

  const log = async () => (await bmc.http('GET', `${REST}/logging/enumerate`)).body.data;
  const unreported = async () => {
    const text = JSON.stringify(await log());
    return stored.filter((name) => !text.includes(`kept as ${join(stateDir, name)}.damaged-`));
  };
  await expect.poll(unreported).toEqual([]);
});

test.each(SEEDS)('with an odd value in every file (%i), service goes on', async (seed) => {
  const { stateDir } = await damagedState(seed, (file, choice) => {
    if (file.endsWith('.json')) write((bytes) => withOddValue(String(bytes), choice))(file);
  });
  await expectService(await TestBmc.start({ stateDir, args: quickBoard() }));
});
