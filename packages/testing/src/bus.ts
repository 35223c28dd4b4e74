import { Bus, type BusOptions } from '@pilotlight/bus';
import { type PrivateBus, startPrivateBus, stopChild } from '@pilotlight/service';
import { defer, tempDir } from './cleanup.ts';

/** A real dbus-daemon with nothing on it. */
export async function startBus(directory: string = tempDir()): Promise<PrivateBus> {
  const privateBus = await startPrivateBus(directory);
  defer(() => stopChild(privateBus.daemon, 'SIGKILL'));
  return privateBus;
}

/** A connection whose listeners' failures fail the test. */
export async function connect(address: string, options: BusOptions = {}): Promise<Bus> {
  const failures: unknown[] = [];
  const bus = await Bus.connect(address, { onError: (error) => failures.push(error), ...options });

  defer(async () => {
    await bus.close();
    if (failures.length > 0) throw failures[0];
  });
  return bus;
}
