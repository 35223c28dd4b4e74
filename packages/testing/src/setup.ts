// Runs before each test file.

import fc from 'fast-check';
import { afterAll, afterEach, beforeEach } from 'vitest';
import { cases } from './cases.ts';
import { closeScope, openScope } from './cleanup.ts';

// Seeded, so that a run can be repeated. Other seeds and longer runs are asked for by name.
fc.configureGlobal({
  seed: Number(process.env.PILOTLIGHT_TEST_SEED ?? 1),
  ...cases(),
});

// Whatever the developer's shell points at, a test reaches only what it has started itself.
for (const name of ['DBUS_SYSTEM_BUS_ADDRESS', 'PILOTLIGHT_BOARD', 'PILOTLIGHT_ROOT']) {
  delete process.env[name];
}

// Node parses that file at every start, which the tests make thousands of. Only npm needs it.
process.env.PILOTLIGHT_TEST_CA_CERTS ??= process.env.NODE_EXTRA_CA_CERTS ?? '';
delete process.env.NODE_EXTRA_CA_CERTS;

openScope();
beforeEach(openScope);
afterEach(closeScope);
afterAll(closeScope);
