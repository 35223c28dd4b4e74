// "Is this server well?" What cannot be read never counts as well.

import { computed, type ReadonlySignal } from '@preact/signals';
import { assembly, log, manager, sensors, system } from '../redfish/machine.ts';
import { isCutOff } from '../redfish/stream.ts';
import type { Health, Part, Sensor } from '../redfish/types.ts';
import { linkTo } from '../router.ts';
import { needsAttention } from './events.ts';
import { counted } from './format.ts';
import { kindOf } from './sensors.ts';

export interface Concern {
  health: Health;
  text: string;
  href: string;
}

export const RANK: Record<Health, number> = { Critical: 0, Warning: 1, OK: 2 };

export const pathOf = (part: Part): string => part.Oem.Pilotlight.Path;

const SOURCES = [
  [system, 'The state of the host', 'power'],
  [manager, 'The state of the BMC', 'firmware'],
  [sensors, 'The sensors', 'sensors'],
  [assembly, 'The inventory', 'inventory'],
  [log, 'The event log', 'events'],
] as const;

function ofSensor(sensor: Sensor): Concern[] {
  const { Health: health = 'OK', State } = sensor.Status;
  if (health === 'OK') return [];

  const level = health.toLowerCase();
  const trouble = State === 'Enabled' ? `is past its ${level} threshold` : 'cannot be read';
  const text = `${kindOf(sensor)} sensor ${sensor.Name} ${trouble}`;
  return [{ health, text, href: linkTo('sensors', sensor.Id) }];
}

function ofPart(part: Part): Concern[] {
  const { Health: health = 'OK' } = part.Status;
  const href = linkTo('inventory', pathOf(part));
  return health === 'OK' ? [] : [{ health, text: `${part.Name} is faulty`, href }];
}

function findConcerns(): Concern[] {
  const found = [
    ...(sensors.data.value ?? []).flatMap(ofSensor),
    ...(assembly.data.value?.Assemblies ?? []).flatMap(ofPart),
  ];
  const add = (health: Health, text: string, page: string): number =>
    found.push({ health, text, href: linkTo(page) });

  if (system.data.value?.Status.Health === 'Critical') {
    add('Critical', 'The host has stopped after a fault', 'power');
  }
  if (manager.data.value?.Status.Health === 'Critical') {
    add('Critical', 'A service of the BMC has failed', 'events');
  }
  if (sensors.data.value?.length === 0) add('Warning', 'No sensor is reporting', 'sensors');

  const open = log.data.value?.filter(needsAttention).length;
  if (open) add('Warning', `${counted(open, 'unresolved event')} in the log`, 'events');

  for (const [live, name, page] of SOURCES) {
    if (live.error.value) add('Warning', `${name} cannot be read`, page);
  }
  return found.sort((a, b) => RANK[a.health] - RANK[b.health]);
}

/** The worst first. */
export const concerns: ReadonlySignal<Concern[]> = computed(findConcerns);

/** Undefined while it is not known. */
export const overallHealth: ReadonlySignal<Health | undefined> = computed(() => {
  const isRead = SOURCES.every(([live]) => live.data.value || live.error.value);
  if (!isRead || isCutOff()) return undefined;
  return concerns.value[0]?.health ?? 'OK';
});
