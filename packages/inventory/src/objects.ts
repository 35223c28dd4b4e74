import { type Bus, type Interface, implement, type Served, type Variant } from '@pilotlight/bus';
import { InvalidArgument, NotAllowed } from '@pilotlight/interfaces/errors';
import {
  Fru,
  INVENTORY_PATH,
  InventoryAdmin,
  InventoryManager,
} from '@pilotlight/interfaces/inventory';
import { type Log, messageOf } from '@pilotlight/service';
import { BASIC, INTERFACES } from './catalog.ts';
import { faultOfPath, partPath } from './config.ts';
import { busValues, type Facts, toValue } from './facts.ts';
import type { Inventory } from './inventory.ts';

type Given = Record<string, Record<string, Pick<Variant, 'value'>>>;

/** Checks what a caller says about a part. As upstream does, it skips what it does not know. */
function toFacts(path: string, given: Given, log: Log): Facts {
  const badPath = faultOfPath(path);
  if (badPath) throw InvalidArgument(`${path}: ${badPath}`);

  const facts: Facts = {};
  for (const [name, properties] of Object.entries(given)) {
    const declared = INTERFACES.get(name);
    if (!declared) {
      log.warn(`${path}: ${name} is not an inventory interface; skipped`);
      continue;
    }

    const values: Facts[string] = {};
    for (const [property, { value }] of Object.entries(properties)) {
      const type = declared.properties.get(property);
      try {
        if (type) values[property] = toValue(type, value);
        else log.warn(`${path}: ${name} has no property ${property}; skipped`);
      } catch (error) {
        throw InvalidArgument(`${path}: ${property}: ${messageOf(error)}`);
      }
    }
    facts[name] = values;
  }
  return facts;
}

/** Keeps the bus's objects in step with the inventory. */
export function serveInventory(bus: Bus, inventory: Inventory, log: Log): void {
  const objects = new Map<string, Map<Interface, Served<Interface>>>();

  function implementOn(path: string, declared: Interface, facts: Facts): Served<Interface> {
    const setter = (property: string) => (value: unknown) => {
      if (property === 'Present' && value && inventory.isPulled(path)) {
        throw NotAllowed(`The presence line says that ${path} is not there`);
      }
      const given = { [declared.name]: { [property]: { value } } };
      return inventory.notify({ [path]: toFacts(path, given, log) });
    };

    const writable = [...declared.properties].filter(([, type]) => type.writable);
    const setters = Object.fromEntries(writable.map(([property]) => [property, setter(property)]));
    const values = busValues(declared, facts[declared.name]);
    return implement(declared, { values, setters } as never);
  }

  function fruOf(path: string): Served<typeof Fru>[] {
    const frus = inventory.config.frus.filter(({ part }) => part === path);
    return frus.map((fru) =>
      implement(Fru, {
        values: { FruId: fru.id },
        methods: {
          Read: () => inventory.readFru(fru),
          Write: ({ offset, data }) => inventory.writeFru(fru, offset, data),
        },
      }),
    );
  }

  function show(path: string): void {
    const facts = inventory.factsOf(path);
    if (!facts) {
      objects.delete(path);
      bus.remove(INVENTORY_PATH + path);
      return;
    }

    const served = objects.get(path) ?? new Map<Interface, Served<Interface>>();
    const added: Served<Interface>[] = objects.has(path) ? [] : fruOf(path);
    objects.set(path, served);

    for (const declared of INTERFACES.values()) {
      const existing = served.get(declared);
      if (!(declared.name in facts || BASIC.includes(declared))) {
        if (served.delete(declared)) bus.remove(INVENTORY_PATH + path, declared);
      } else if (existing) existing.update(busValues(declared, facts[declared.name]));
      else {
        const fresh = implementOn(path, declared, facts);
        served.set(declared, fresh);
        added.push(fresh);
      }
    }
    bus.add(INVENTORY_PATH + path, ...added);
  }

  bus.addObjectManager(INVENTORY_PATH);
  bus.serve(INVENTORY_PATH, InventoryManager, {
    methods: {
      Notify({ objects: told }) {
        const parts = Object.entries(told).map(([written, given]) => {
          const path = partPath(written);
          return [path, toFacts(path, given, log)];
        });
        return inventory.notify(Object.fromEntries(parts));
      },
    },
  });
  bus.serve(INVENTORY_PATH, InventoryAdmin, {
    methods: { Forget: ({ path }) => inventory.forget(partPath(path)) },
  });

  inventory.changes.add(show);
  for (const path of inventory.paths()) show(path);
}
