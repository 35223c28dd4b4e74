import { openGpio } from '@pilotlight/gpio';
import { PowerWiring } from '@pilotlight/gpio/power-wiring';
import { BUTTONS_SERVICE } from '@pilotlight/interfaces/buttons';
import { POST_CODE_PATH, PostCode, PowerEvent, STATE_PATH } from '@pilotlight/interfaces/state';
import { defineService, messageOf } from '@pilotlight/service';
import { type BmcBoot, recallBoot } from './bmc-boot.ts';
import { serveBmc } from './bmc-object.ts';
import { followPower, settle } from './follow-power.ts';
import { Hardware } from './hardware.ts';
import { SystemdHooks } from './hooks.ts';
import { openKeeper } from './keeper.ts';
import { neighboursOnBus } from './neighbours.ts';
import { servePanel } from './panel.ts';
import type { Ports } from './ports.ts';
import { servePower } from './power-objects.ts';
import { restorePower } from './restore.ts';
import { Sequencer } from './sequencer.ts';
import { State } from './state.ts';
import { HOOKS } from './targets.ts';

const STATE_NAMES = ['Host', 'Host0', 'Chassis', 'Chassis0', 'BMC'];

/** Squares what was saved with the power as it is found. */
function takeStock(ports: Ports, boot: BmcBoot): void {
  const { state, hardware, clock, events } = ports;
  const isOn = hardware.powerGood.isActive === true;
  const wasOn = state.now.chassis === 'On' || state.now.chassis === 'TransitioningToOff';

  if (boot.followsPowerLoss && wasOn && !isOn) {
    events.record({ message: PowerEvent.Blackout, severity: 'Informational' });
  }
  if (isOn !== wasOn) state.set({ powerChangedAt: clock.now() });
  if (state.now.jobs.length === 0 && (isOn || !boot.owesRestore)) state.set({ wasOn: isOn });
  settle(ports);
}

export default defineService({
  busNames: [...STATE_NAMES.map((name) => `xyz.openbmc_project.State.${name}`), BUTTONS_SERVICE],
  async start(context) {
    const { bus, board, storage, clock, events, log, stopping, onStop } = context;
    bus.addObjectManager(STATE_PATH);

    const wiring = await board.section('power', PowerWiring);
    const [gpio, keeper, boot] = await Promise.all([
      openGpio(context),
      openKeeper(storage),
      recallBoot(context),
    ]);
    const [powerGood, bmc] = await Promise.all([
      gpio.input(wiring.lines.powerGood),
      serveBmc(context, boot),
    ]);

    const hooks = new SystemdHooks(bus);
    const state = new State(keeper.saved, bus.report);
    const hardware = new Hardware(gpio, powerGood, wiring, clock, stopping);
    const neighbours = neighboursOnBus(context, hooks);
    const ports: Ports = { state, hardware, wiring, neighbours, clock, events, log };
    const sequencer = new Sequencer(ports);

    stopping.addEventListener('abort', () => void sequencer.stop());
    onStop(() => keeper.flush());
    onStop(() => sequencer.stop());

    bus.serve(POST_CODE_PATH, PostCode, {
      values: { Value: { primary: Buffer.alloc(0), secondary: Buffer.alloc(0) } },
      setters: { Value: () => undefined },
    });

    async function restore(): Promise<void> {
      if (!powerGood.isActive) await restorePower(context, state, sequencer, bmc.ready);
      if (stopping.aborted) return;

      // A reboot empties the run folder, and a note that came later would hide the new boot.
      const noted = boot.noteRestored();
      onStop(() => noted);
    }

    async function takeCharge(): Promise<void> {
      if (boot.followsPowerLoss) state.set({ jobs: [], attemptsLeft: state.now.attempts });
      await hardware
        .release(state.now.jobs.length > 0)
        .catch((error: unknown) => log.error(messageOf(error)));

      keeper.keep(state);
      takeStock(ports, boot);
      onStop(followPower(ports, sequencer));
      servePower(bus, { ports, sequencer, hooks, keeper });
      // An earlier run's soft off needs ipmid, which may not have started yet.
      void bmc.ready.then(() => sequencer.resume());

      if (boot.isNew && powerGood.isActive) void hooks.reach(HOOKS.foundRunning[0]);
      if (boot.owesRestore) void restore();
      await servePanel({ bus, gpio, ports, sequencer, onStop });
    }

    if (powerGood.isActive !== undefined) return takeCharge();

    // Until the power can be read, there is no host object rather than one that guesses.
    log.warn(`Waiting for the line ${wiring.lines.powerGood.name}`);
    const unsubscribe = powerGood.onChange(() => {
      unsubscribe();
      return takeCharge();
    });
  },
});
