import { once } from 'node:events';
import { connect } from 'node:net';
import { defineInterface } from '@pilotlight/bus';
import { expect, test } from 'vitest';
import { startBench } from './bench.ts';

const PATH = '/xyz/openbmc_project/test/bmc';
const Rebooter = defineInterface('xyz.openbmc_project.Test.Rebooter', { methods: { Reboot: {} } });

test('the request that stops the server still gets its reply', async () => {
  const { rig, service, admin } = await startBench();
  let stopped;

  async function Reboot() {
    stopped = service.stop();
    // A server that is stopping hangs up on newcomers.
    const newcomer = connect(service.port, '127.0.0.1').resume();
    await once(newcomer, 'close').catch(() => undefined);
  }
  await rig.peer('test.Rebooter', (bus) => bus.serve(PATH, Rebooter, { methods: { Reboot } }));

  expect((await admin.post(`${PATH}/action/Reboot`, { data: [] })).status).toBe(200);
  await stopped;
});
