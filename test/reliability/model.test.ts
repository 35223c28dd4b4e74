// PILOTLIGHT_TEST_KILLS=1000 runs the long form.

import { setTimeout as delay } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { openDoors } from './support/doors.ts';
import { BUS, Fleet, SERVICES } from './support/fleet.ts';
import { anyWrite, Model } from './support/model.ts';

const VICTIMS = [...SERVICES, BUS];
const KILLS = Number(process.env.PILOTLIGHT_TEST_KILLS ?? VICTIMS.length);

/** About as long as a write takes, so that kills fall before, in and after it. */
const LATEST_KILL_MS = 40;

/** Without one of these, an IPMI client is left waiting for an answer. */
const IPMI_NEEDS = ['net-ipmid', 'users', BUS];

const timeout = (KILLS + 5) * 30_000;

test('the doors agree and lose no acknowledged write, whatever is killed', {
  timeout,
}, async () => {
  const fleet = await Fleet.start();
  const doors = openDoors(fleet);
  const model = await Model.prepare(doors);
  await model.expectAgreement({ isRecovering: true });

  // Every so many kills, each victim has had its turn.
  const turns = fc.shuffledSubarray(VICTIMS, { minLength: VICTIMS.length });
  const victims = fc.sample(turns, Math.ceil(KILLS / VICTIMS.length)).flat();
  const step = fc.record({
    calm: anyWrite(doors),
    risky: anyWrite(doors),
    killAfterMs: fc.nat(LATEST_KILL_MS),
  });
  let acknowledged = 0;

  async function play({ calm, risky, killAfterMs }, victim): Promise<void> {
    await model.write(calm);
    await model.expectAgreement();

    const writing = model.write(risky).then(
      () => acknowledged++,
      (error) => expect(error.name, error.message).not.toBe('AssertionError'),
    );
    await delay(killAfterMs);
    await fleet.kill(victim);
    if (IPMI_NEEDS.includes(victim)) await doors.giveUpOnIpmi();
    await writing;

    const open = Object.keys(doors.doors).filter((door) =>
      door === 'ipmi' ? !IPMI_NEEDS.includes(victim) : victim !== 'web',
    );
    await model.expectNoLies(open);
    await fleet.revive(victim);
    await model.expectAgreement({ isRecovering: true });
    expect(fleet.dead).toEqual([]);
  }

  for (const [index, one] of fc.sample(step, { numRuns: KILLS, unbiased: true }).entries()) {
    await play(one, victims[index]).catch((error) => {
      console.log(fleet.logs);
      error.message = `Kill ${index + 1}, of ${victims[index]}, ${JSON.stringify(one)}: ${error.message}`;
      throw error;
    });
    if ((index + 1) % 50 === 0) console.log(`${index + 1} kills, ${acknowledged} acknowledged`);
  }
});
