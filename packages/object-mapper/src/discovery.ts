import {
  type Bus,
  MAPPER_SERVICE,
  ObjectManager,
  type OwnerChange,
  Properties,
} from '@pilotlight/bus';
import type { Catalogue } from './catalogue.ts';
import { DEFINITIONS, linksIn } from './definitions.ts';
import { MAX_PATH_LENGTH, MAX_PATHS_PER_SERVICE, type Scanner } from './scanner.ts';

const isIndexed = (name: string): boolean => !name.startsWith('org.freedesktop.');

/** Keeps the catalogue true to the bus: scans each new name once, then follows its signals. */
export async function discover(
  bus: Bus,
  catalogue: Catalogue,
  scanner: Scanner,
  onOwnName: (name: string) => void,
): Promise<void> {
  const isOurs = (owner: string | undefined): boolean => owner === bus.uniqueName;

  const servicesOf = (sender: string): string[] =>
    isOurs(sender) ? [] : bus.names.ownedBy(sender).filter(isIndexed);

  function scan(name: string): void {
    const owner = bus.names.ownerOf(name);
    if (isOurs(owner)) onOwnName(name);
    else if (owner && isIndexed(name)) scanner.start(name, owner);
  }

  function onOwnerChange({ name, oldOwner, newOwner }: OwnerChange): void {
    if (oldOwner && name !== MAPPER_SERVICE) {
      scanner.cancel(name);
      catalogue.removeService(name);
    }

    // IntrospectionComplete invites queries, so no scan starts before we can be asked.
    if (!newOwner || !isOurs(bus.names.ownerOf(MAPPER_SERVICE))) return;
    for (const next of name === MAPPER_SERVICE ? bus.names.list() : [name]) scan(next);
  }

  bus.names.onChange(onOwnerChange);

  await Promise.all([
    bus.on(ObjectManager, 'InterfacesAdded', {}, ({ path, interfaces }, { sender }) => {
      for (const service of servicesOf(sender)) {
        const isFull = catalogue.sizeOf(service) >= MAX_PATHS_PER_SERVICE;
        if (isFull || path.length > MAX_PATH_LENGTH) continue;

        catalogue.addInterfaces(service, path, Object.keys(interfaces));
        for (const [interfaceName, property] of DEFINITIONS) {
          const links = interfaces[interfaceName]?.[property];
          if (links) catalogue.declare({ service, path, interfaceName }, linksIn(links));
        }
      }
    }),

    bus.on(ObjectManager, 'InterfacesRemoved', {}, ({ path, interfaces }, { sender }) => {
      for (const service of servicesOf(sender))
        catalogue.removeInterfaces(service, path, interfaces);
    }),

    ...[...DEFINITIONS].map(([interfaceName, property]) =>
      bus.on(Properties, 'PropertiesChanged', { arg0: interfaceName }, ({ changed }, origin) => {
        const links = changed[property];
        if (!links) return;
        for (const service of servicesOf(origin.sender)) {
          catalogue.declare({ service, path: origin.path, interfaceName }, linksIn(links));
        }
      }),
    ),
  ]);
}
