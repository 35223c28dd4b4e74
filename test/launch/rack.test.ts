import { parseFlags } from '@pilotlight/service';
import { output, readEndpoints, TestBmc, tempDir } from '@pilotlight/testing';
import { expect, test } from 'vitest';
import { UP_FLAGS } from '../../packages/cli/src/up/flags.ts';
import { planInstances } from '../../packages/cli/src/up/plan.ts';

test('the BMCs of a rack are listed in one file, and are independent', async () => {
  const first = await TestBmc.start({ stateDir: tempDir(), args: ['--count', '3'] });
  const { rack } = first.endpoints;
  const ipmitool = ({ ipmiPort }, ...args) => output(first.ipmitool('-p', `${ipmiPort}`, ...args));
  const each = (...args) => Promise.all(rack.map((bmc) => ipmitool(bmc, ...args)));

  await ipmitool(rack[1], 'power', 'on');

  await expect
    .poll(() => each('power', 'status'))
    .toEqual(['off', 'on', 'off'].map((state) => `Chassis Power is ${state}\n`));
  expect(new Set(await each('raw', '6', '8')).size).toBe(3);
  expect(rack[2]).toMatchObject(readEndpoints(rack[2].stateDir));

  await first.up.stop();
  expect(rack.map(({ stateDir }) => readEndpoints(stateDir))).toEqual([
    undefined,
    undefined,
    undefined,
  ]);
});

test('ports count up from the first, unless they are to be picked', () => {
  const flags = parseFlags(UP_FLAGS, ['--count=3', '--https-port=0']);
  const argsOf = (name) =>
    planInstances(flags, 2).find(({ program }) => program.name === name).args;

  expect(argsOf('net-ipmid')).toContain('--port=6232');
  expect(argsOf('web')).toContain('--port=0');
});
