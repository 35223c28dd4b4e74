import { unlessAbsent, type Values } from '@pilotlight/bus';
import { Association } from '@pilotlight/interfaces/association';
import { OperationalStatus } from '@pilotlight/interfaces/common';
import { NotAllowed } from '@pilotlight/interfaces/errors';
import {
  BmcItem,
  INVENTORY_PATH,
  InventoryItem,
  InventoryManager,
} from '@pilotlight/interfaces/inventory';
import { OLD_INVENTORY_PATH, OldInventoryItem } from '@pilotlight/interfaces/legacy';
import { LogEntry } from '@pilotlight/interfaces/logging';
import { RUNNING_BMC_VERSION_PATH, SoftwareVersion } from '@pilotlight/interfaces/software';
import { Callouts } from './callouts.ts';
import { changesOf, FIELDS, FRU_TYPES, fieldsOf } from './part-fields.ts';
import type { Today } from './today.ts';
import { facet, type Mapping, rebase, View } from './view.ts';
import { spelt } from './words.ts';

type Item = typeof OldInventoryItem;

export const oldPartPath = (part: string): string =>
  rebase(part, INVENTORY_PATH, OLD_INVENTORY_PATH);

export function serveInventory({ bus, mapper, mirrors }: Today): void {
  const { parts, events, versions } = mirrors;
  const callouts = new Callouts(events, bus.report);

  /** The BMC's own item is where scripts looked for its firmware's version. */
  function firmwareOf(part: string): string {
    if (!parts.get(part, BmcItem)) return '';
    const [running = ''] = versions.get(RUNNING_BMC_VERSION_PATH, Association)?.endpoints ?? [];
    return versions.get(running, SoftwareVersion)?.Version ?? '';
  }

  function values(part: string): Values<Item> {
    const { present, fault: isFunctional, is_fru, version, ...details } = fieldsOf(parts, part);
    return {
      ...(details as Record<string, string | undefined>),
      is_fru: is_fru === true,
      fru_type: [...FRU_TYPES].find(([kind]) => parts.get(part, kind))?.[1] ?? 'UNKNOWN',
      present: spelt(present === true),
      fault: spelt(isFunctional === false || callouts.isBlamed(part)),
      version: String(version || firmwareOf(part)),
    };
  }

  async function change(part: string, wanted: Record<string, unknown>): Promise<void> {
    const changes = changesOf(wanted);
    const objects = { [rebase(part, INVENTORY_PATH, '')]: changes };
    await mapper.client(InventoryManager, INVENTORY_PATH).call('Notify', { objects });

    if (changes[OperationalStatus.name]?.Functional?.value) {
      for (const entry of callouts.entriesBlaming(part)) {
        await unlessAbsent(mapper.client(LogEntry, entry).set('Resolved', true));
      }
    }
    if (changes[InventoryItem.name]?.Present?.value && !parts.get(part, InventoryItem)?.Present) {
      throw NotAllowed('A presence line says that the part is not there');
    }
  }

  const setters = Object.keys(FIELDS).map((name) => [
    name,
    (value: unknown, part: string) => change(part, { [name]: value }),
  ]);

  const mapping: Mapping<Item> = {
    values,
    setters: Object.fromEntries(setters),
    methods: {
      setPresent: ({ present }, part) => change(part, { present }),
      setFault: ({ fault }, part) => change(part, { fault }),
      update({ values: variants }, part) {
        const plain = Object.entries(variants).map(([name, { value }]) => [name, value]);
        return change(part, Object.fromEntries(plain));
      },
    },
  };

  bus.addObjectManager(OLD_INVENTORY_PATH);
  const view = new View(bus, facet(OldInventoryItem, mapping));
  view.follow(parts, InventoryItem, oldPartPath);

  callouts.changes.add((part) => view.refresh(part));
  versions.onChange(() => {
    for (const part of parts.paths(BmcItem)) view.refresh(part);
  });
}
