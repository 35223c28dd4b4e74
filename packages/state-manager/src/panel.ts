// The front panel's buttons, the NMI and the host's fault line.

import { type Bus, implement } from '@pilotlight/bus';
import type { Gpio } from '@pilotlight/gpio';
import {
  ButtonState,
  POWER_BUTTON_PATH,
  PowerButton,
  RESET_BUTTON_PATH,
  ResetButton,
} from '@pilotlight/interfaces/buttons';
import { NotAllowed } from '@pilotlight/interfaces/errors';
import { NMI_PATH, Nmi, PowerEvent } from '@pilotlight/interfaces/state';
import type { Ports } from './ports.ts';
import type { Sequencer } from './sequencer.ts';

interface Panel {
  bus: Bus;
  gpio: Gpio;
  ports: Ports;
  sequencer: Sequencer;
  onStop(cleanUp: () => unknown): void;
}

/** A tap turns the host on or asks it to shut down. A long press cuts the power. */
async function servePowerButton({ bus, gpio, ports, sequencer, onStop }: Panel): Promise<void> {
  const { state, wiring, clock } = ports;
  if (!wiring.lines.powerButton) return;

  const line = await gpio.input(wiring.lines.powerButton);
  /** Set while the button is down and may yet turn out to be a tap. */
  let cancelLongPress: (() => void) | undefined;
  onStop(() => cancelLongPress?.());

  function tap(): void {
    sequencer.request(state.now.chassis === 'Off' ? 'host-start' : 'host-shutdown', 'PowerButton');
  }

  function longPress(): void {
    cancelLongPress = undefined;
    button.emit('PressedLong', {});
    sequencer.request('chassis-hard-poweroff', 'PowerButton');
  }

  const simulated = (act: () => void) => (): void => {
    button.emit('Pressed', {});
    act();
    button.emit('Released', {});
  };

  const position = implement(ButtonState, { values: { IsPressed: line.isActive ?? false } });
  const button = implement(PowerButton, {
    methods: { simPress: simulated(tap), simLongPress: simulated(longPress) },
  });
  bus.add(POWER_BUTTON_PATH, button, position);

  line.onChange((isPressed) => {
    const wasTap = cancelLongPress !== undefined && isPressed === false;
    cancelLongPress?.();
    cancelLongPress = isPressed ? clock.after(wiring.longPressMs, longPress) : undefined;

    if (position.get('IsPressed') === Boolean(isPressed)) return;
    position.update({ IsPressed: Boolean(isPressed) });
    button.emit(isPressed ? 'Pressed' : 'Released', {});
    if (wasTap) tap();
  });
}

async function serveResetButton({ bus, gpio, ports, sequencer }: Panel): Promise<void> {
  const { state, wiring } = ports;
  if (!wiring.lines.resetButton) return;

  const line = await gpio.input(wiring.lines.resetButton);

  function release(): void {
    button.emit('Released', {});
    if (state.now.chassis === 'On') sequencer.request('host-force-warm-reboot', 'ResetButton');
  }

  const position = implement(ButtonState, { values: { IsPressed: line.isActive ?? false } });
  const button = implement(ResetButton, {
    methods: {
      simPress(): void {
        button.emit('Pressed', {});
        release();
      },
    },
  });
  bus.add(RESET_BUTTON_PATH, button, position);

  line.onChange((isPressed) => {
    if (isPressed === undefined || position.get('IsPressed') === isPressed) return;
    position.update({ IsPressed: isPressed });
    if (isPressed) button.emit('Pressed', {});
    else release();
  });
}

function serveNmi({ bus, ports: { hardware } }: Panel): void {
  if (!hardware.has('hostNmi')) return;

  bus.serve(NMI_PATH, Nmi, {
    methods: {
      NMI() {
        if (!hardware.powerGood.isActive) throw NotAllowed('The host is off');
        return hardware.pulse('hostNmi');
      },
    },
  });
}

async function watchForCrash({ gpio, ports, sequencer }: Panel): Promise<void> {
  const { state, wiring, events, log } = ports;
  if (!wiring.lines.hostFault) return;

  const line = await gpio.input(wiring.lines.hostFault);
  let isHandled = false;

  // The line means nothing while the power changes, so it is looked at again once the host runs.
  function check(): void {
    if (line.isActive === false) isHandled = false;
    if (!line.isActive || isHandled || state.now.host !== 'Running' || !state.now.isReadable)
      return;

    isHandled = true;
    log.error('The host has crashed');
    events.record({ message: PowerEvent.HostCrash, severity: 'Critical' });
    sequencer.request('host-crash', 'HostCrash');
  }

  line.onChange(check);
  state.onSet(({ host }) => {
    if (host === 'TransitioningToRunning') isHandled = false;
    if (host === 'Running') queueMicrotask(check);
  });
  check();
}

export async function servePanel(panel: Panel): Promise<void> {
  serveNmi(panel);
  await Promise.all([servePowerButton(panel), serveResetButton(panel), watchForCrash(panel)]);
}
