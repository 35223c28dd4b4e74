import { systemClock } from '@pilotlight/service';
import { tempDir } from '@pilotlight/testing';
import { expect, vi } from 'vitest';
import { Loader } from '../src/loader/loader.ts';
import { FakeMachine } from './fake-machine.ts';

/** A loader on a fake machine, whose time passes only when the test says so. */
export async function startLoader(prepare = {}) {
  const timers = new Set();
  const clock = {
    ...systemClock,
    after(_delayMs, callback) {
      timers.add(callback);
      return () => timers.delete(callback);
    },
  };
  const machine = Object.assign(new FakeMachine(tempDir(), clock), prepare);
  const loader = new Loader(machine);
  const boots = vi.spyOn(loader, 'boot');
  await loader.start();

  return {
    machine,
    loader,
    log: loader.status.lines,

    /** A device with one option, whose kernel's content is the device's name. */
    plug(name, more = {}, isDefault = true) {
      const config = `${isDefault ? 'default os' : ''}\nname os\nimage /k`;
      return machine.plug({
        name,
        folder: tempDir({ 'petitboot.conf': config, k: name }),
        ...more,
      });
    },

    async offerNetwork() {
      machine.served['tftp://192.0.2.1/pxelinux.cfg/default'] = 'default os\nlabel os\nkernel k';
      machine.served['tftp://192.0.2.1/k'] = 'eth0';
      machine.answerDhcp();
      await expect.poll(() => loader.status.lines).toContain('[eth0] 1 boot option');
    },

    /** Lets seconds pass. Gives the content of the kernel that was loaded, if one was. */
    async pass(seconds) {
      for (let second = 0; second < seconds; second++) {
        for (const callback of [...timers]) if (timers.delete(callback)) callback();
      }
      await Promise.all(boots.mock.results.map(({ value }) => value));
      return machine.events.find((event) => event.startsWith('load '))?.split(/[ :]/)[1];
    },
  };
}
