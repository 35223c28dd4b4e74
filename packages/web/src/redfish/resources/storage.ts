// The host's drives, as one storage subsystem. Older clients read the same from SimpleStorage.

import type { Redfish } from '../context.ts';
import { listed } from '../protocol/listed.ts';
import { collection, link, type Resource } from '../protocol/resource.ts';
import { namespaceOf } from '../protocol/schemas.ts';
import { CHASSIS, DRIVES, STORAGE, SYSTEM } from '../uris.ts';
import { worstOf } from '../views/health.ts';
import { describePart } from '../views/parts.ts';

const CONTROLLERS = `${STORAGE}/Controllers`;
const VOLUMES = `${STORAGE}/Volumes`;

const known = (value: string): string | undefined => (value === 'Unknown' ? undefined : value);

/** Ironic's profile wants a controller and volumes. These tell it that no RAID can be set up here. */
const withoutRaid = (): Resource[] => [
  ...listed(
    { path: CONTROLLERS, type: 'StorageController', name: 'Storage Controllers' },
    () => [{ id: '1' }],
    ({ id }) => ({
      Id: id,
      Name: 'Host Storage',
      Status: { State: 'Enabled' },
      SupportedRAIDTypes: [],
    }),
  ),
  {
    path: VOLUMES,
    type: 'VolumeCollection',
    role: 'ReadOnly',
    read: () => ({
      Name: 'Volumes',
      '@Redfish.OperationApplyTimeSupport': {
        '@odata.type': `#${namespaceOf('Settings')}.OperationApplyTimeSupport`,
        SupportedValues: [],
      },
      'Members@odata.count': 0,
      Members: [],
    }),
  },
];

export function storage({ parts }: Redfish): Resource[] {
  const drives = async () => (await parts()).drives;

  const [, drive] = listed({ path: DRIVES, type: 'Drive', name: 'Drives' }, drives, (part) => ({
    ...describePart(part),
    ...(part.isPresent && {
      Revision: part.version,
      CapacityBytes: Number(part.details.Capacity) || undefined,
      MediaType: known(part.details.Type),
      Protocol: known(part.details.Protocol),
    }),
    Links: { Chassis: link(CHASSIS) },
  }));

  return [
    collection(`${SYSTEM}/Storage`, 'Storage', 'Storage', () => ['1']),
    {
      path: STORAGE,
      type: 'Storage',
      role: 'ReadOnly',
      async read() {
        const all = await drives();
        const HealthRollup = worstOf(all.map(({ status }) => status.Health));
        return {
          Id: '1',
          Name: 'Storage',
          Status: { State: 'Enabled', Health: 'OK', HealthRollup },
          'Drives@odata.count': all.length,
          Drives: all.map(({ id }) => link(`${DRIVES}/${id}`)),
          Controllers: link(CONTROLLERS),
          Volumes: link(VOLUMES),
        };
      },
    },
    drive,
    ...withoutRaid(),
    ...listed(
      { path: `${SYSTEM}/SimpleStorage`, type: 'SimpleStorage', name: 'Simple Storage' },
      () => [{ id: '1' }],
      async ({ id }) => ({
        Id: id,
        Name: 'Simple Storage',
        Devices: (await drives()).map(({ name, asset, status, isPresent, details }) => ({
          Name: name,
          Manufacturer: asset.Manufacturer,
          Model: asset.Model,
          CapacityBytes: (isPresent && Number(details.Capacity)) || undefined,
          Status: status,
        })),
      }),
    ),
  ];
}
