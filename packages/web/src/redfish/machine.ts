// The machine as signals tell of it. Each view is opened when it is first needed, and a service
// that hangs holds up only its own view.

import type { Interface, MaybePromise, Mirror, MirrorChange } from '@pilotlight/bus';
import { AssociationDefinitions } from '@pilotlight/interfaces/association';
import { Delete, Enable, OperationalStatus, Uuid } from '@pilotlight/interfaces/common';
import * as control from '@pilotlight/interfaces/control';
import * as inventory from '@pilotlight/interfaces/inventory';
import * as led from '@pilotlight/interfaces/led';
import { LOG_ENTRIES_PATH, LogEntry } from '@pilotlight/interfaces/logging';
import * as network from '@pilotlight/interfaces/network';
import * as sensor from '@pilotlight/interfaces/sensor';
import * as software from '@pilotlight/interfaces/software';
import * as state from '@pilotlight/interfaces/state';
import { USERS_PATH, UserAttributes } from '@pilotlight/interfaces/users';
import { CD_DRIVE_PATH, VirtualMedia } from '@pilotlight/interfaces/virtual-media';
import type { ServiceContext } from '@pilotlight/service';

const SCOPES = {
  state: [state.STATE_PATH, [state.Host, state.Chassis, state.Bmc, state.BootProgress]],
  control: [
    control.HOST_CONTROL_PATH,
    [
      ...[control.BootSource, control.BootMode, control.BootType, Enable],
      ...[control.RebootPolicy, control.RestorePolicy, control.PowerCap, Uuid, state.Nmi],
    ],
  ],
  inventory: [
    inventory.INVENTORY_PATH,
    [
      ...[inventory.InventoryItem, inventory.Asset, inventory.AssetTag, inventory.Revision],
      ...[
        inventory.ChassisItem,
        inventory.CpuItem,
        inventory.DimmItem,
        inventory.DriveItem,
        inventory.CpuArchitecture,
      ],
      ...[inventory.NetworkInterfaceItem, inventory.PowerSupplyItem, OperationalStatus],
    ],
  ],
  sensors: [
    sensor.SENSORS_PATH,
    [
      ...[sensor.SensorValue, sensor.WarningThreshold, sensor.CriticalThreshold],
      ...[sensor.Availability, OperationalStatus, AssociationDefinitions],
    ],
  ],
  log: [LOG_ENTRIES_PATH, [LogEntry, AssociationDefinitions]],
  leds: ['/xyz/openbmc_project/led', [led.LedGroup, led.PhysicalLed]],
  software: [
    software.SOFTWARE_PATH,
    [
      ...[software.SoftwareVersion, software.Activation, software.ActivationProgress],
      ...[software.ActivationFailure, software.RedundancyPriority, software.ApplyTime],
      ...[AssociationDefinitions, Delete],
    ],
  ],
  network: [
    network.NETWORK_PATH,
    [network.SystemConfiguration, network.EthernetInterface, network.MacAddress, network.IpAddress],
  ],
  media: [CD_DRIVE_PATH, [VirtualMedia]],
  users: [USERS_PATH, [UserAttributes]],
} satisfies Record<string, [root: string, interfaces: Interface[]]>;

export type ViewName = keyof typeof SCOPES;

export class Machine {
  readonly #views = new Map<ViewName, Promise<Mirror>>();

  constructor(private readonly context: Pick<ServiceContext, 'bus' | 'mapper' | 'onStop'>) {}

  /**
   * A service signals a change before it acknowledges it. So after this, the views hold every
   * write that any door has acknowledged.
   */
  catchUp(): Promise<void> {
    return this.context.bus.catchUp();
  }

  async view(name: ViewName): Promise<Mirror> {
    const mirror = await (this.#views.get(name) ?? this.#open(name));
    await mirror.settled();
    return mirror;
  }

  /** Something worked out from some views, and worked out again only after one has changed. */
  derive<T>(
    names: readonly ViewName[],
    compute: () => MaybePromise<T>,
    matters: (change: MirrorChange) => boolean = () => true,
  ): () => Promise<T> {
    const watched = new Set<Mirror>();
    let known: Promise<T> | undefined;
    const forget = (): void => {
      known = undefined;
    };

    return async () => {
      for (const mirror of await Promise.all(names.map((name) => this.view(name)))) {
        if (!watched.has(mirror)) mirror.onChange((change) => matters(change) && forget());
        watched.add(mirror);
      }
      if (!known) {
        known = (async () => compute())();
        known.catch(forget);
      }
      return known;
    };
  }

  #open(name: ViewName): Promise<Mirror> {
    const [root, interfaces] = SCOPES[name];
    const opening = this.context.mapper.mirror(root, interfaces);

    this.#views.set(name, opening);
    opening.then(
      (mirror) => this.context.onStop(() => mirror.close()),
      () => this.#views.delete(name),
    );
    return opening;
  }
}
