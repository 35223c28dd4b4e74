import { leafOf, type Mirror } from '@pilotlight/bus';
import { AssetTag, INVENTORY_PATH } from '@pilotlight/interfaces/inventory';
import { LedGroup, PhysicalLed } from '@pilotlight/interfaces/led';
import type { Redfish } from '../context.ts';
import { anyOf, text } from '../protocol/body.ts';
import { collection, type Json, link, operation, type Resource } from '../protocol/resource.ts';
import { oem } from '../protocol/schemas.ts';
import { ASSEMBLY, CHASSIS, CHASSIS_COLLECTION, MANAGER, SENSORS, SYSTEM } from '../uris.ts';
import { worstOf } from '../views/health.ts';
import { powerState } from '../views/power.ts';
import { allSensors } from '../views/sensors.ts';
import { ADAPTERS } from './host-network.ts';
import { IDENTIFY_CHANGES, prepareIdentify, readIdentify } from './identify.ts';
import { MAX_ASSET_TAG_CHARACTERS } from './system.ts';

const lights = (leds: Mirror): Json => ({
  Leds: leds.entries(PhysicalLed).map(([path, { State, Color, Period, DutyOn }]) => ({
    Name: leafOf(path),
    State,
    Color,
    ...(State === 'Blink' && { PeriodMilliseconds: Period, DutyOnPercent: DutyOn }),
  })),
  LedGroups: leds
    .entries(LedGroup)
    .map(([path, { Asserted }]) => ({ Name: leafOf(path), Asserted })),
});

export function chassis({ machine, mapper, parts }: Redfish): Resource[] {
  async function read(): Promise<Json> {
    const [state, leds, sensors, { all, enclosure }] = await Promise.all([
      machine.view('state'),
      machine.view('leds'),
      machine.view('sensors'),
      parts(),
    ]);
    const type = enclosure.details?.Type ?? 'Unknown';
    const healths = [...all, ...allSensors(sensors)].map(({ status }) => status.Health);

    return {
      Id: '1',
      Name: 'Chassis',
      ChassisType: type === 'Unknown' ? 'Other' : type,
      ...enclosure.asset,
      AssetTag: enclosure.assetTag,
      PowerState: powerState(state),
      Status: { ...enclosure.status, HealthRollup: worstOf(healths) },
      ...readIdentify(leds),
      Sensors: link(SENSORS),
      Thermal: link(`${CHASSIS}/Thermal`),
      Power: link(`${CHASSIS}/Power`),
      Assembly: link(ASSEMBLY),
      NetworkAdapters: link(ADAPTERS),
      Links: {
        ComputerSystems: [link(SYSTEM)],
        ManagedBy: [link(MANAGER)],
        ManagersInChassis: [link(MANAGER)],
      },
      Oem: oem('Chassis', lights(leds)),
    };
  }

  const patch = operation({
    role: 'Operator',
    body: anyOf({ ...IDENTIFY_CHANGES, AssetTag: text(MAX_ASSET_TAG_CHARACTERS) }),
    async run({ AssetTag: tag, ...led }) {
      const identify = prepareIdentify(mapper, await machine.view('leds'), led);
      const { enclosure } = await parts();

      if (tag !== undefined) await mapper.client(AssetTag, enclosure.path).set('AssetTag', tag);
      await identify();
    },
  });

  /** Every part of the inventory, also those that have no resource of their own. */
  const assembly = async (): Promise<Json> => ({
    Id: 'Assembly',
    Name: 'Parts',
    Assemblies: (await parts()).all.map(({ path, name, asset, version, status }, index) => ({
      '@odata.id': `${ASSEMBLY}#/Assemblies/${index}`,
      MemberId: String(index),
      Name: name,
      Producer: asset.Manufacturer,
      Model: asset.Model,
      PartNumber: asset.PartNumber,
      SerialNumber: asset.SerialNumber,
      Version: version,
      Status: status,
      Oem: oem('Assembly', { Path: path.slice(INVENTORY_PATH.length + 1) }),
    })),
  });

  return [
    collection(CHASSIS_COLLECTION, 'Chassis', 'Chassis', () => ['1']),
    { path: CHASSIS, type: 'Chassis', role: 'ReadOnly', read, patch },
    { path: ASSEMBLY, type: 'Assembly', role: 'ReadOnly', read: assembly },
  ];
}
