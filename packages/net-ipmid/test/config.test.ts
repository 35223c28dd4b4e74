import { Rig } from '@pilotlight/testing';
import { expect, test } from 'vitest';
import netIpmid from '../src/index.ts';

const rigWith = (settings: string) =>
  Rig.start({ board: { 'board.yaml': `ipmiLan:\n  ${settings}\n` } });

test.each([
  ['cipherSuites: [17, 0]', /board\.yaml:2.*cipherSuites.*17 or 3/],
  ['cipherSuites: []', /board\.yaml:2.*cipherSuites/],
  ['idleSeconds: 0', /board\.yaml:2.*idleSeconds/],
])('%s stops the start', async (settings, error) => {
  await expect((await rigWith(settings)).run(netIpmid, ['--port=0'])).rejects.toThrow(error);
});
