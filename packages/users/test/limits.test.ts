import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Storage, Store } from '@pilotlight/service';
import { ManualClock, tempDir } from '@pilotlight/testing';
import { expect, test, vi } from 'vitest';
import { AuditLog, MAX_ENTRIES_PER_KIND } from '../src/audit.ts';
import { PROOF_LIMIT_MS } from '../src/challenges.ts';
import { Directory } from '../src/directory.ts';
import { FairQueue, MAX_WAITING_PER_LANE } from '../src/fair-queue.ts';
import { Logins } from '../src/logins.ts';
import { DEFAULT_POLICY } from '../src/model.ts';
import { consoleCode } from '../src/rakp.ts';
import { Vault } from '../src/vault.ts';
import { outcome } from './bench.ts';

function auditBench() {
  const clock = new ManualClock();
  const storage = new Storage(tempDir(), ({ reason }) => expect.fail(reason));
  return { clock, storage, audit: new AuditLog(storage, clock), write: vi.spyOn(storage, 'write') };
}

async function loginBench(lockAfter: number) {
  const { clock, audit } = auditBench();
  const policy = { ...DEFAULT_POLICY, MaxLoginAttemptBeforeLockout: lockAfter };
  const store = new Store({ policy, accounts: [] }, async () => undefined);
  const directory = new Directory(store, new Vault(Buffer.alloc(32)), clock, expect.fail);
  await directory.create('root', { role: 'Administrator', password: 'the-password' });

  const logins = new Logins(directory, audit, clock, () => undefined);
  const block = Buffer.alloc(16);
  const exchange = (bmcId: number) => ({
    ...{ name: 'root', digest: 'sha256', requestedRole: 4, consoleId: 1, bmcId },
    ...{ consoleRandom: block, bmcRandom: block, guid: block },
  });
  return {
    clock,
    audit,
    lockout: directory.lockout,
    byPassword: () => outcome(logins.byPassword('root', 'the-password', 'test')),
    begin: (id) => outcome(logins.beginRakp(exchange(id), 'test')),
    finish: (id) => logins.finishRakp(exchange(id), consoleCode('the-password', exchange(id)), ''),
  };
}

const deed = (action: string, succeeded = true) => ({ user: 'a', source: 'b', action, succeeded });

test('a flood of failed logins pushes out no change, and costs two writes a minute', async () => {
  const { audit, clock, storage, write } = auditBench();
  await audit.change(deed('power off'));
  write.mockClear();

  for (let n = 0; n < 2 * MAX_ENTRIES_PER_KIND; n++) await audit.login(deed(`${n}`, false));
  clock.advance(60_000);
  await expect.poll(() => write.mock.calls.length).toBe(2);
  await audit.close();

  const entries = await new AuditLog(storage, clock).read();
  expect(entries).toHaveLength(MAX_ENTRIES_PER_KIND + 1);
  expect([entries[0].action, entries.at(-1).action]).toEqual(['power off', '499']);
  expect(clock.pending).toBe(0);
});

test("a monitor's logins are one entry, whose count is not written until the end", async () => {
  const { audit, clock, storage, write } = auditBench();
  for (let n = 0; n < 100; n++) {
    await audit.login(deed('log in'));
    clock.advance(30_000);
  }
  expect(write).toHaveBeenCalledTimes(1);

  await audit.close();
  const file = readFileSync(join(storage.directory, 'audit/logins.json'), 'utf8');
  expect(JSON.parse(file).data).toMatchObject([{ action: 'log in', count: 100 }]);
});

test('a lane with a flood of jobs delays another by one turn, and has a limit', async () => {
  const queue = new FairQueue();
  const order = [];
  const add = (lane) => outcome(queue.run(lane, async () => void order.push(lane)));

  const flood = Array.from({ length: MAX_WAITING_PER_LANE + 5 }, () => add('flood'));
  await add('user');

  expect(order.indexOf('user')).toBe(2);
  expect((await Promise.all(flood)).filter((result) => result === 'Unavailable')).toHaveLength(4);
});

test('a lock ends by itself, and old failures are forgotten', async () => {
  const { clock, lockout } = await loginBench(2);
  lockout.countFailure(1);
  clock.advance(300_000);
  lockout.countFailure(1);
  expect(lockout.isLocked(1)).toBe(false);

  lockout.countFailure(1);
  clock.advance(299_999);
  lockout.countFailure(1);
  expect(lockout.isLocked(1)).toBe(true);

  clock.advance(1);
  expect([lockout.isLocked(1), lockout.attemptsLeft(1)]).toEqual([false, 2]);
});

test('RMCP+ logins that fall silent lock the account, with no gap for the next', async () => {
  const { clock, audit, begin, byPassword } = await loginBench(2);
  await begin(1);
  await begin(2);
  const later = [begin(3), byPassword()];

  clock.advance(PROOF_LIMIT_MS);
  expect(await Promise.all(later)).toEqual(['AuthenticationFailed', 'AuthenticationFailed']);
  expect(await audit.read()).toMatchObject([
    { action: 'log in: wrong password, or abandoned', count: 2 },
    { action: 'log in: locked', count: 2 },
  ]);
  await audit.close();
});

test('good RMCP+ logins at once do not lock it, nor does a failure from before a success', async () => {
  const { clock, audit, lockout, begin, finish } = await loginBench(2);
  await begin(100);
  await Promise.all([1, 2, 3, 4].map((id) => begin(id).then(() => finish(id))));

  clock.advance(PROOF_LIMIT_MS);
  expect(lockout.attemptsLeft(1)).toBe(2);
  await audit.close();
});
