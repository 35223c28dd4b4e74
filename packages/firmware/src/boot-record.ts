// What is in each slot and which one boots, as variables of the boot environment.

import { VersionPurpose } from '@pilotlight/interfaces/software';
import * as z from 'zod';
import type { Changes, Variables } from './environment.ts';
import type { Item } from './layout.ts';
import type { Release } from './manifest.ts';

export const SLOTS = ['a', 'b'] as const;

export type Slot = (typeof SLOTS)[number];

export const otherSlot = (slot: Slot): Slot => (slot === 'a' ? 'b' : 'a');

/** How the boot loader tells the kernel which slot it came from. */
export const SLOT_PARAMETER = 'pilotlight.slot';
export const KERNEL_COMMAND_LINE = '/proc/cmdline';

/** Variables that U-Boot and OpenBMC's initramfs give a meaning to. */
export const Variable = {
  CountBoots: 'upgrade_available',
  BootCount: 'bootcount',
  FieldMode: 'fieldmode',
  Once: 'openbmconce',
} as const;

export const FACTORY_RESET = 'factory-reset';

/** A slot has a label only while it holds a complete image that has been read back. */
export interface Label extends Release {
  priority: number;
  /** Why it was rolled back. */
  failure?: string;
}

export interface BootRecord {
  /** The slot that the next boot uses. */
  readonly primary: Slot;
  readonly labels: Readonly<Partial<Record<Slot, Label>>>;
  /** A BMC slot that has yet to prove that it boots. */
  readonly trial?: Slot;
  /** The slot that a powered host started from, if the primary has changed since. */
  readonly inUse?: Slot;
}

const LABEL_FORMAT = '1';

const storedLabel = z.object({
  version: z.string().min(1),
  purpose: z.enum(VersionPurpose.members),
  extendedVersion: z.string().optional(),
  priority: z.coerce.number().int().min(0).max(0xff),
  failure: z.string().optional(),
});

export const slotNamed = (text: string | undefined): Slot | undefined =>
  SLOTS.find((slot) => slot === text);

function decodeLabel(text: string | undefined): Label | undefined {
  const fields = Object.fromEntries(new URLSearchParams(text));
  return fields.format === LABEL_FORMAT ? storedLabel.safeParse(fields).data : undefined;
}

/** As a query string, which has no character that U-Boot's tools treat specially. */
function encodeLabel(label: Label | undefined): string | undefined {
  if (!label) return undefined;

  const { version, purpose, priority, extendedVersion, failure } = label;
  const fields = { format: LABEL_FORMAT, version, purpose, priority, extendedVersion, failure };
  const query = new URLSearchParams();
  for (const [name, value] of Object.entries(fields)) {
    if (value !== undefined) query.set(name, String(value));
  }
  return query.toString();
}

export function decodeRecord(item: Item, variables: Variables): BootRecord {
  return {
    primary: slotNamed(variables.get(`${item}_slot`)) ?? 'a',
    labels: {
      a: decodeLabel(variables.get(`${item}_image_a`)),
      b: decodeLabel(variables.get(`${item}_image_b`)),
    },
    trial: slotNamed(variables.get(`${item}_trial`)),
    inUse: slotNamed(variables.get(`${item}_in_use`)),
  };
}

/** The changes that make `variables` say `record`; none if they do already. */
export function recordChanges(item: Item, record: BootRecord, variables: Variables): Changes {
  const wanted: Record<string, string | undefined> = {
    [`${item}_slot`]: record.primary,
    [`${item}_image_a`]: encodeLabel(record.labels.a),
    [`${item}_image_b`]: encodeLabel(record.labels.b),
    [`${item}_trial`]: record.trial,
    [`${item}_in_use`]: record.inUse,
  };
  if (record.trial !== variables.get(`${item}_trial`)) {
    wanted[Variable.CountBoots] = record.trial ? '1' : '0';
    wanted[Variable.BootCount] = '0';
  }
  return Object.fromEntries(
    Object.entries(wanted).filter(([name, value]) => variables.get(name) !== value),
  );
}
