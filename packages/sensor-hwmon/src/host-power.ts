import { CHASSIS_PATH, Chassis } from '@pilotlight/interfaces/state';
import type { ServiceContext } from '@pilotlight/service';

/** Fans spin up and rails rise in this time. */
const SETTLING_MS = 2000;

export interface HostPower {
  /** Whether what runs on the host's power should by now be in range. */
  readonly isUp: boolean;
}

export async function followHostPower({ mapper, clock }: ServiceContext): Promise<HostPower> {
  const chassis = await mapper.follow(Chassis, CHASSIS_PATH);
  let upAt = Number.POSITIVE_INFINITY;

  function update(settlingMs: number): void {
    // While the state's service is away, the last that it said still stands.
    if (!chassis.values) return;
    const isOn = chassis.values.CurrentPowerState === 'On';
    upAt = isOn ? Math.min(upAt, clock.monotonic() + settlingMs) : Number.POSITIVE_INFINITY;
  }
  update(0);
  chassis.onChange(() => update(SETTLING_MS));

  return {
    get isUp() {
      return clock.monotonic() >= upAt;
    },
  };
}
