import { hex } from '@pilotlight/ipmi';
import type { BmcFacts, DeviceId } from '../../loader/bmc.ts';
import { Pager } from '../pager.ts';
import type { Phrase } from '../phrases.ts';
import type { Desk, Screen } from '../screen.ts';
import { pad } from '../text.ts';
import { deviceTitle } from './devices.ts';

const LABEL_COLUMNS = 22;

function sizeText(bytes: number): string {
  const units = ['KiB', 'MiB', 'GiB', 'TiB'];
  const power = Math.max(1, Math.min(units.length, Math.floor(Math.log2(bytes) / 10)));
  return `${Number((bytes / 1024 ** power).toFixed(1))} ${units[power - 1]}`;
}

export function information({ loader, t }: Desk): Screen {
  const { status, machine } = loader;
  const section = (heading: string, facts: [Phrase, string | undefined][]): string[] => [
    heading,
    ...facts.flatMap(([label, value]) =>
      value ? `  ${pad(t(label), LABEL_COLUMNS)}${value}` : [],
    ),
    '',
  ];
  const idFacts = (id: DeviceId | undefined): [Phrase, string | undefined][] => [
    ['Device ID', id && `${hex(id.deviceId)}, rev. ${id.revision}`],
    ['Firmware', id && `${id.firmware} (IPMI ${id.ipmiVersion})`],
  ];

  // Asked only now, so that an ordinary boot does not wait for it.
  let bmc: BmcFacts | undefined;
  void status
    .attempt('Cannot ask the BMC', () => loader.bmc?.facts())
    .then((facts) => {
      bmc = facts;
      status.changed();
    });

  return new Pager('System information', () => [
    ...section(t('System'), [
      ['Model', machine.facts.model],
      ['Serial number', machine.facts.serial],
      ['Firmware', machine.facts.firmware],
    ]),
    ...(bmc ? section('BMC', [...idFacts(bmc.current), ['MAC address', bmc.mac]]) : []),
    ...(bmc?.golden ? section(t('BMC golden side'), idFacts(bmc.golden)) : []),
    ...loader.disks.all.flatMap(({ device, mount }) =>
      section(deviceTitle(t, device), [
        ['File system', `${device.fileSystem}, ${sizeText(device.sizeBytes)}`],
        ['UUID', device.label && device.uuid],
        [mount?.isSnapshot ? 'Snapshot mounted at' : 'Mounted at', mount?.folder],
      ]),
    ),
    ...loader.network.all.flatMap(({ device, method, lease }) =>
      section(deviceTitle(t, device), [
        ['Method', t(({ dhcp: 'DHCP', static: 'Static', ignore: 'Not used' } as const)[method])],
        ['Address', lease && `${lease.address}/${lease.netmask}`],
        ['Gateway', lease?.gateway],
      ]),
    ),
  ]);
}
