import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PASSWORD, TestBmc, tempDir } from '@pilotlight/testing';
import { expect, test } from 'vitest';
import { fieldsOf } from '../ipmi/clients.ts';
import { ipmi, quickBoard, truth, untilBooted } from '../power/machine.ts';
import { basic, ENTRIES, MANAGER, RESET, ROOT, SESSIONS, SYSTEM } from '../redfish/support.ts';
import { GUEST, openDoors } from './support/doors.ts';
import { Model } from './support/model.ts';

const PROBE = new URL('support/clock-probe.mjs', import.meta.url);

/** A BMC without a battery starts in 1970. IPMI's seconds have 32 bits, which end in 2106. */
const YEARS = [2200, 2001];

test('a clock that jumps moves the time stamps and nothing else', async () => {
  const CLOCK_FILE = join(tempDir({ clock: '0' }), 'clock');
  const env = { NODE_OPTIONS: `--import=${PROBE}`, CLOCK_FILE };
  const bmc = await TestBmc.start({ args: quickBoard(), env });
  const doors = openDoors(bmc.endpoints);
  const model = await Model.prepare(doors);
  const admin = doors.admin();

  await model.write({ door: 'redfish', fact: 'power', value: 'On' });
  await untilBooted(bmc, 1);

  // Three things that end by time: a session, a lockout and a watchdog's countdown.
  const { headers } = await admin.post(SESSIONS, { UserName: 'root', Password: PASSWORD });
  const session = admin.with({ authorization: '', 'x-auth-token': headers['x-auth-token'] });
  const lockout = { AccountLockoutThreshold: 1, AccountLockoutDuration: 3600 };
  expect((await admin.patch(`${ROOT}/AccountService`, lockout)).status).toBeLessThan(300);
  await admin.with(basic(GUEST, 'wrong')).get(SYSTEM);

  for (const [index, year] of YEARS.entries()) {
    await ipmi(bmc, 'raw 0x06 0x24 0x04 0x02 0 0 0x70 0x17'); // Power off in 600 s
    await ipmi(bmc, 'mc watchdog reset');

    const time = Date.UTC(year, 0, 2);
    writeFileSync(CLOCK_FILE, String(time));
    bmc.up.child.kill('SIGUSR2');
    await bmc.up.until(() => bmc.up.stdout.includes(`clock ${time}\n`));

    expect((await session.read(MANAGER)).DateTime).toMatch(`${year}-01-02`);
    expect((await admin.with(basic(GUEST, PASSWORD)).get(SYSTEM)).status).toBe(401);
    const countdown = fieldsOf(await ipmi(bmc, 'mc watchdog get'))['Present Countdown'];
    expect(Number.parseFloat(countdown)).toSatisfy((seconds) => seconds > 480 && seconds <= 600);

    await model.write({ door: 'ipmi', fact: 'addEvent', value: undefined });
    expect((await admin.read(ENTRIES)).Members.at(-1).Created).toMatch(`${year}-01-02`);
    expect(await ipmi(bmc, 'sdr elist')).toMatch(/^ambient .* ok /m);
    await model.expectAgreement();

    expect(await truth(bmc).get('Boots')).toBe(index + 1);
    await admin.post(RESET, { ResetType: 'PowerCycle' });
    await untilBooted(bmc, index + 2);
  }
  expect(bmc.up.stderr).not.toMatch(/ error /);
});
