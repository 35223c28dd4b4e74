import { execFileSync } from 'node:child_process';
import { connect, defer, startBus } from '@pilotlight/testing';
import { expect, test } from 'vitest';
import { StandardError } from '../src/index.ts';

const DAEMON = ['org.freedesktop.DBus', '/org/freedesktop/DBus', 'org.freedesktop.DBus'];

/** Blocks, so that the signals that this causes lie unread in our socket when it returns. */
function takeNameElsewhere(address, name) {
  execFileSync('busctl', [
    `--address=${address}`,
    'call',
    ...DAEMON,
    'RequestName',
    'su',
    name,
    '0',
  ]);
}

test.each([true, false])('no signal is missed, with writesAtOnce %s', async (writesAtOnce) => {
  const { address } = await startBus();
  const bus = await connect(address, { writesAtOnce });
  const seen = new Set();
  bus.names.onChange(({ name }) => seen.add(name));

  for (let round = 0; round < 10; round++) {
    // Rounds begin on a busy and on a silent connection, and in each phase of the event loop.
    for (let calm = 0; calm < round % 5; calm++) await bus.catchUp();

    takeNameElsewhere(address, `org.example.N${round}`);
    await bus.catchUp();
    expect(seen).toContain(`org.example.N${round}`);
  }
});

test('a silent bus is not asked again, and a dead one is not taken for silent', async () => {
  const { address, daemon } = await startBus();
  const bus = await connect(address, { writesAtOnce: true });
  await bus.catchUp();

  daemon.kill('SIGSTOP');
  defer(() => daemon.kill('SIGCONT'));
  await expect(bus.catchUp()).resolves.toBeUndefined();

  const gone = new Promise((resolve) => bus.onDisconnect(() => resolve(undefined)));
  daemon.kill('SIGKILL');
  await gone;
  await expect(bus.catchUp()).rejects.toSatisfy(StandardError.Disconnected.is);
});
