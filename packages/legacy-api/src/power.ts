import type { Infer, Mapper } from '@pilotlight/bus';
import { Uuid } from '@pilotlight/interfaces/common';
import { SYSTEM_GUID_PATH } from '@pilotlight/interfaces/control';
import { IDENTIFY_GROUP_PATH, LedGroup } from '@pilotlight/interfaces/led';
import * as old from '@pilotlight/interfaces/legacy-control';
import {
  BMC_PATH,
  Bmc,
  CHASSIS_PATH,
  Chassis,
  type ChassisTransition,
  HOST_PATH,
  Host,
  type HostTransition,
  POWER_SEQUENCE_PATH,
  PowerSequence,
} from '@pilotlight/interfaces/state';
import type { Today } from './today.ts';
import { facet, View } from './view.ts';
import { choose } from './words.ts';

type Action = () => Promise<void>;

const POWER_STATES = { 0: 'Off', 1: 'On' } as const;

const host =
  (mapper: Mapper, transition: Infer<typeof HostTransition>): Action =>
  () =>
    mapper.client(Host, HOST_PATH).set('RequestedHostTransition', transition);

const chassis =
  (mapper: Mapper, transition: Infer<typeof ChassisTransition>): Action =>
  () =>
    mapper.client(Chassis, CHASSIS_PATH).set('RequestedPowerTransition', transition);

const identify =
  (mapper: Mapper, isOn: boolean): Action =>
  () =>
    mapper.client(LedGroup, IDENTIFY_GROUP_PATH).set('Asserted', isOn);

export const rebootBmc = (mapper: Mapper): Promise<void> =>
  mapper.client(Bmc, BMC_PATH).set('RequestedBMCTransition', 'Reboot');

const powerGoodIn = (state: string | undefined): number =>
  Number(state === 'On' || state === 'TransitioningToOff');

const powerGoodNow = async (mapper: Mapper): Promise<number> =>
  powerGoodIn(await mapper.client(Chassis, CHASSIS_PATH).get('CurrentPowerState'));

/** Tells when `read` has changed. While it gives undefined, its last answer stands. */
function onEdge<T>(
  { mirrors }: Today,
  read: () => T | undefined,
  listener: (now: T, before: T) => void,
): void {
  let last = read();

  mirrors.state.onChange(() => {
    const [before, now] = [last, read()];
    last = now ?? last;
    if (now !== undefined && before !== undefined && now !== before) listener(now, before);
  });
}

function serveChassis({ bus, mapper, mirrors: { settings } }: Today): void {
  const view = new View(
    bus,
    facet(old.OldChassis, {
      values: () => ({ uuid: settings.get(SYSTEM_GUID_PATH, Uuid)?.UUID }),
      methods: {
        powerOn: host(mapper, 'On'),
        powerOff: chassis(mapper, 'Off'),
        softPowerOff: host(mapper, 'Off'),
        reboot: chassis(mapper, 'PowerCycle'),
        softReboot: host(mapper, 'Reboot'),
        getPowerState: () => powerGoodNow(mapper),
        setIdentity: identify(mapper, true),
        setIdentify: identify(mapper, true),
        clearIdentity: identify(mapper, false),
        clearIdentify: identify(mapper, false),
      },
    }),
  ).show(old.OLD_CHASSIS_PATH);

  settings.onChange(() => view.refresh(old.OLD_CHASSIS_PATH));
}

function serveHost(today: Today): void {
  const { bus, mapper, mirrors } = today;
  const view = new View(
    bus,
    facet(old.OldHost, {
      // There is no debug mode, and the host always boots from the primary slot.
      values: () => ({ debug_mode: 0, flash_side: 'primary' }),
      methods: {
        boot: host(mapper, 'On'),
        shutdown: host(mapper, 'Off'),
        reboot: host(mapper, 'Reboot'),
      },
    }),
  ).show(old.OLD_HOST_PATH);

  onEdge(
    today,
    () => mirrors.state.get(HOST_PATH, Host)?.CurrentHostState,
    (now, before) => {
      const wasStarted = before === 'Off' || before === 'TransitioningToRunning';
      if (now === 'Running' && wasStarted) view.emit(old.OLD_HOST_PATH, old.OldHost, 'Booted', {});
    },
  );
}

function serveSupply(today: Today): void {
  const { bus, mapper, mirrors } = today;
  const power = (): string | undefined =>
    mirrors.state.get(CHASSIS_PATH, Chassis)?.CurrentPowerState;

  const view = new View(
    bus,
    facet(old.OldPower, {
      values() {
        const sequence = mirrors.sequence.get(POWER_SEQUENCE_PATH, PowerSequence);
        return {
          pgood: powerGoodIn(power()),
          state: Number(power() === 'On' || power() === 'TransitioningToOn'),
          pgood_timeout: sequence && Math.ceil(sequence.PowerGoodTimeoutMs / 1000),
        };
      },
      methods: {
        getPowerState: () => powerGoodNow(mapper),
        setPowerState: ({ state }) =>
          chassis(mapper, choose(POWER_STATES, String(state), 'A power state'))(),
      },
    }),
  ).follow(mirrors.state, Chassis, (path) =>
    path === CHASSIS_PATH ? old.OLD_POWER_PATH : undefined,
  );

  mirrors.sequence.onChange(() => view.refresh(CHASSIS_PATH));
  onEdge(
    today,
    () => Object.values(POWER_STATES).find((settled) => settled === power()),
    (now) => view.emit(CHASSIS_PATH, old.OldPower, now === 'On' ? 'PowerGood' : 'PowerLost', {}),
  );
}

export function servePower(today: Today): void {
  const { bus, mapper } = today;
  serveChassis(today);
  serveHost(today);
  serveSupply(today);

  const bmc = facet(old.OldBmc, { methods: { warmReset: () => rebootBmc(mapper) } });
  new View(bus, bmc).show(old.OLD_BMC_PATH);

  const SoftPowerOff = (): Promise<bigint> => host(mapper, 'Off')().then(() => 0n);
  const services = facet(old.OldHostServices, { methods: { SoftPowerOff } });
  new View(bus, services).show(old.OLD_HOST_SERVICES_PATH);
}
