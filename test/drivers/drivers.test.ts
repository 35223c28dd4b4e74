// The example board's services on Debian's kernel. The tests share one guest, and run in order.

import { readFileSync } from 'node:fs';
import { lacksRoot } from '@pilotlight/testing';
import { beforeAll, beforeEach, describe } from 'vitest';
import { flashFiles, flashTests } from './flash.ts';
import { gpioTests, gpioTestsAfterRestart, wireAtRest } from './gpio.ts';
import { EXAMPLE_BOARD, Guest } from './guest.ts';
import { btTests, kcsTests } from './host-bridge.ts';
import { sysfsTests } from './sysfs.ts';

/** Room for a download, or for Node to start in the guest, on a busy machine. */
const EMULATED_LIMIT_MS = 900_000;

/** The test plays the host and the operator, and on a busy machine it is slow at both. */
const PATIENT_BOARD = readFileSync(`${EXAMPLE_BOARD}/board.yaml`, 'utf8').replace(
  'power:\n',
  '$&  powerGoodTimeoutMs: 600000\n  longPressMs: 600000\n  pulseMs: 1000\n',
);
const recheckingEvery = (ms) => PATIENT_BOARD.replace('gpio:\n', `$&  recheckMs: ${ms}\n`);

// The bus outside admits only its own user, and the guest's services are root.
describe.skipIf(lacksRoot)('on real drivers', { timeout: EMULATED_LIMIT_MS }, () => {
  let guest;

  beforeAll(async () => {
    guest = await Guest.boot({
      ...flashFiles(),
      // So seldom, that an input which is seen to change has been seen by its interrupt.
      '/etc/pilotlight/board/board.yaml': recheckingEvery(60_000),
      '/second-board.yaml': recheckingEvery(1000).replace(/link: kcs\n.*/, 'link: bt'),
    });
    await wireAtRest(guest);
    await guest.startServices();
  }, EMULATED_LIMIT_MS);

  beforeEach(({ onTestFailed }) => onTestFailed(() => console.log(guest.log)));

  const getGuest = () => guest;
  describe('sysfs', () => sysfsTests(getGuest));
  describe('MTD', () => flashTests(getGuest));
  describe('GPIO', () => gpioTests(getGuest));
  describe('KCS', () => kcsTests(getGuest));
  describe('after SIGKILL', () => {
    gpioTestsAfterRestart(getGuest, 'cp /second-board.yaml /etc/pilotlight/board/board.yaml');
    btTests(getGuest);
  });
});
