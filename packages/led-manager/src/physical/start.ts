import { childOf, isAbsent, leafOf, type Mapper } from '@pilotlight/bus';
import { PHYSICAL_LEDS_PATH, PhysicalLed } from '@pilotlight/interfaces/led';
import type { ServiceContext } from '@pilotlight/service';
import { Driver } from '../driver.ts';
import type { LedState } from '../model.ts';
import { Controller } from './controller.ts';

/** A service that hangs must not hold up the other LEDs for long. */
const PATIENCE = { timeoutMs: 2000 };

async function writeElsewhere(mapper: Mapper, name: string, state: LedState): Promise<void> {
  const led = mapper.client(PhysicalLed, childOf(PHYSICAL_LEDS_PATH, name));
  try {
    if (state.action === 'Blink') {
      await led.set('DutyOn', state.dutyOn, PATIENCE);
      await led.set('Period', state.periodMs, PATIENCE);
    }
    await led.set('State', state.action, PATIENCE);
  } catch (error) {
    if (!isAbsent(error)) throw error;
    // An LED that does not exist is as dark as was asked.
    if (state.action !== 'Off') throw new Error('neither sysfs nor another service has it');
  }
}

/** Serves the sysfs LEDs, and returns a driver for those and for any that other services have. */
export async function startPhysicalLeds(context: ServiceContext): Promise<Driver> {
  const { bus, mapper, paths, clock, log, onStop } = context;
  const controller = new Controller(bus, paths.onMachine('/sys/class/leds'), log);

  const write = async (name: string, state: LedState): Promise<void> => {
    if (!(await controller.set(name, state))) await writeElsewhere(mapper, name, state);
  };
  const driver = new Driver(write, clock, log);
  onStop(() => driver.stop());

  const all = await mapper.mirror(PHYSICAL_LEDS_PATH, [PhysicalLed]);
  all.onChange(({ kind, path }) => {
    if (kind === 'added' && !controller.has(leafOf(path))) return driver.refresh(leafOf(path));
  });

  await controller.scan();
  return driver;
}
