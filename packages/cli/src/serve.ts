// `pilotlight serve`: every service in one process, on a bus that is already there.

import { Bus } from '@pilotlight/bus';
import {
  Board,
  createLog,
  FIRST_LOGIN_HINT,
  findSite,
  logStrayRejections,
  parseFlags,
  preferSmallHeap,
  untilSignalled,
} from '@pilotlight/service';
import { ServiceGroup } from './service-group.ts';
import { SERVE_ALL_FLAGS } from './up/flags.ts';
import { planInstances } from './up/plan.ts';

/** Taken once every service has started, which is what the unit waits for. */
const READY_NAME = 'org.pilotlight.Bmc';

export async function serve(args: readonly string[]): Promise<void> {
  const flags = parseFlags(SERVE_ALL_FLAGS, args);
  const site = findSite(undefined);
  const log = createLog(flags['log-level']);
  logStrayRejections(log);
  preferSmallHeap();

  // Simulated hardware has its own unit, so that it outlives this one.
  const without = [...flags.without, 'virtual-board'];
  const services = new ServiceGroup(planInstances({ ...flags, without }, 0), site, log);
  const signalled = untilSignalled();

  try {
    await services.start(new Board(site.boardDir, log));
    const bus = await Bus.connect(site.busAddress, { reconnect: true });
    await bus.requestName(READY_NAME);
    if (services.running.some((one) => one.generatedPassword)) log.info(FIRST_LOGIN_HINT);
    log.info('Ready');
    await signalled;
  } finally {
    await services.stop();
  }
  process.exit();
}
