import { useSignal } from '@preact/signals';
import * as icon from 'lucide-preact';
import type { VNode } from 'preact';
import { newestFirst } from '../model/events.ts';
import { counted, matches } from '../model/format.ts';
import { pathOf } from '../model/health.ts';
import { assembly, log } from '../redfish/machine.ts';
import type { LogEntry, Part } from '../redfish/types.ts';
import { linkTo, place } from '../router.ts';
import { Detail } from '../widgets/detail.tsx';
import { EventList } from '../widgets/event-list.tsx';
import { Card, Empty, Facts, Pending, SearchBox } from '../widgets/layout.tsx';
import { Badge, Notice } from '../widgets/status.tsx';

const SHOWN_CALLOUTS = 5;

/** By the last word of a part's path. */
const ICONS: [RegExp, icon.LucideIcon][] = [
  [/cpu|core|proc/, icon.Cpu],
  [/dimm/, icon.MemoryStick],
  [/drive|disk|nvme/, icon.HardDrive],
  [/fan/, icon.Fan],
  [/supply|psu/, icon.PlugZap],
  [/nic|port|eth/, icon.EthernetPort],
  [/board|plane/, icon.CircuitBoard],
  [/bmc/, icon.Microchip],
  [/system/, icon.Server],
];

function PartIcon({ part }: { part: Part }): VNode {
  const name = pathOf(part).replace(/.*\//, '');
  const Icon = ICONS.find(([pattern]) => pattern.test(name))?.[1] ?? icon.Box;
  return <Icon />;
}

const calloutsOf = (part: Part): LogEntry[] =>
  log.data.value?.filter(({ Oem }) => Oem.Pilotlight.Callouts.includes(pathOf(part))) ?? [];

const isBelow = (part: Part, other: Part): boolean => pathOf(part).startsWith(`${pathOf(other)}/`);

function troubleOf(part: Part): VNode | undefined {
  const isCalledOut = calloutsOf(part).length > 0;
  if (part.Status.State === 'Absent') {
    return <Badge tone={isCalledOut ? 'Warning' : 'Unknown'}>Absent</Badge>;
  }
  if (part.Status.Health !== 'OK') return <Badge tone="Critical">Faulty</Badge>;
  return isCalledOut ? <Badge tone="Warning">Called out</Badge> : undefined;
}

function Tree({ parts, shown }: { parts: Part[]; shown: Part | undefined }): VNode | null {
  if (parts.length === 0) return null;
  const tops = parts.filter((part) => !parts.some((other) => isBelow(part, other)));

  return (
    <ul class="tree">
      {tops.map((part) => (
        <li key={pathOf(part)}>
          <a class="row" href={linkTo('inventory', pathOf(part))} aria-current={part === shown}>
            <PartIcon part={part} />
            <span class="grow clipped">{part.Name}</span>
            {troubleOf(part) ?? <small class="wide-only clipped">{part.Model}</small>}
          </a>
          <Tree parts={parts.filter((other) => isBelow(other, part))} shown={shown} />
        </li>
      ))}
    </ul>
  );
}

function PartDetail({ part }: { part: Part }): VNode {
  const callouts = newestFirst(calloutsOf(part));

  return (
    <Detail>
      <Card title={part.Name} aside={troubleOf(part) ?? <Badge tone="OK">OK</Badge>}>
        <Facts
          of={{
            Manufacturer: part.Producer,
            Model: part.Model,
            'Part number': part.PartNumber,
            'Serial number': part.SerialNumber,
            Version: part.Version,
            Path: <code>{pathOf(part)}</code>,
          }}
        />
      </Card>
      {callouts.length > 0 && (
        <Card title={`Called out by ${counted(callouts.length, 'event')}`}>
          <EventList entries={callouts.slice(0, SHOWN_CALLOUTS)} />
        </Card>
      )}
    </Detail>
  );
}

export function InventoryPage(): VNode {
  const search = useSignal('');
  const all = assembly.data.value?.Assemblies;
  if (!all) return <Pending on={assembly} />;
  if (all.length === 0) return <Empty icon={icon.Boxes}>The inventory is empty.</Empty>;

  const { item } = place.value;
  const shown = item ? all.find((part) => pathOf(part) === item) : all[0];
  const found = all.filter((part) =>
    matches(search.value, part.Name, part.Model, part.PartNumber, part.SerialNumber),
  );

  return (
    <div class="split">
      {shown ? <PartDetail part={shown} /> : <Notice>The inventory has no part {item}.</Notice>}
      <div class="card flush">
        <div class="toolbar">
          <SearchBox label="Search names and numbers" text={search} />
          <span class="muted" role="status">
            {counted(found.length, 'part')}
          </span>
        </div>
        <Tree parts={found} shown={shown} />
        {found.length === 0 && <Empty icon={icon.Boxes}>No part matches.</Empty>}
      </div>
    </div>
  );
}
