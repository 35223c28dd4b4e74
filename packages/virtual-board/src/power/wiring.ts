import type { Line } from '@pilotlight/gpio';
import type { PowerWiring } from '@pilotlight/gpio/power-wiring';
import type { SocketChip } from '@pilotlight/gpio/socket-chip';
import type { ServiceContext } from '@pilotlight/service';
import type { Host } from '../host/host.ts';
import type { Supply } from './supply.ts';

export type Switch = (isActive: boolean) => void;

/** The lines that the simulation sets. Those that the board lacks are undefined. */
export interface Switches {
  Power: Switch | undefined;
  Reset: Switch | undefined;
  fault: Switch | undefined;
}

/** Connects the lines that board.yaml names to the supply and the host. */
export function wire(
  { bus, clock, onStop }: ServiceContext,
  chip: SocketChip,
  { lines, longPressMs }: PowerWiring,
  supply: Supply,
): Switches {
  const input = (line: Line | undefined): Switch | undefined => line && chip.input(line);
  const output = (line: Line | undefined, listener: Switch): void =>
    line && chip.output(line, listener);
  const toHost = (act: (host: Host) => Promise<void>): void =>
    void supply.withHost(act).catch(bus.report);

  supply.onChange(chip.input(lines.powerGood));
  output(lines.powerEnable, (isActive) => supply.switch(isActive));
  output(lines.hostReset, (isActive) => toHost((host) => host.setReset(isActive)));
  output(lines.hostNmi, (isActive) => isActive && toHost((host) => host.nmi()));

  let cancelOverride = (): void => undefined;
  onStop(() => cancelOverride());

  // As on a PC: a press turns it on, a tap asks it to shut down, and a long press cuts the power.
  output(lines.hostButton, (isActive) => {
    cancelOverride();
    if (!isActive) return;

    if (supply.isPowered) {
      toHost((host) => host.pressPowerButton());
      cancelOverride = clock.after(longPressMs, () => supply.switch(false));
    } else if (!lines.powerEnable) void supply.switch(true);
  });

  return {
    Power: input(lines.powerButton),
    Reset: input(lines.resetButton),
    fault: input(lines.hostFault),
  };
}
