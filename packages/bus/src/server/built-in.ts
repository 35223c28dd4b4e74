import { readFile } from 'node:fs/promises';
import { StandardError } from '../errors.ts';
import { Introspectable, ObjectManager, Peer, Properties } from '../standard.ts';
import { introspectionXml } from './introspection.ts';
import type { ObjectTree } from './object-tree.ts';
import { gather, implement, type ServedInterface, whenReady } from './served.ts';

async function machineId(): Promise<string> {
  return (await readFile('/etc/machine-id', 'utf8')).trim();
}

/** Adds the standard interfaces to a tree's own. Returns a way to list all that a path has. */
export function withBuiltIns(tree: ObjectTree): (path: string) => ServedInterface[] {
  const peer = implement(Peer, { methods: { Ping: () => undefined, GetMachineId: machineId } });

  const introspectable = implement(Introspectable, {
    methods: {
      Introspect: (_, { path }) =>
        introspectionXml(interfacesAt(path), tree.nodeAt(path)?.children ?? []),
    },
  });

  const properties = implement(Properties, {
    methods: {
      Get: ({ interfaceName, propertyName }, { path }) =>
        holderOf(path, interfaceName, propertyName).read(propertyName),
      Set: ({ interfaceName, propertyName, value }, caller) =>
        holderOf(caller.path, interfaceName, propertyName).write(propertyName, value, caller),
      GetAll: ({ interfaceName }, { path }) => {
        const served = select(path, interfaceName);
        const all = gather(
          Object.fromEntries(served.map((one) => [one.declared.name, one.readAll()])),
        );
        return whenReady(all, (maps) => Object.assign({}, ...Object.values(maps)));
      },
    },
  });

  const manager = implement(ObjectManager, {
    methods: { GetManagedObjects: (_, { path }) => tree.managedObjects(path) },
  });

  function interfacesAt(path: string): ServedInterface[] {
    const node = tree.nodeAt(path);
    // The specification has Peer answer on any path.
    if (!node) return [peer];

    const managing = node.isManager ? [manager] : [];
    return [peer, introspectable, properties, ...managing, ...node.interfaces.values()];
  }

  /** An empty interface name means all of them. */
  function select(path: string, interfaceName: string): ServedInterface[] {
    const all = interfacesAt(path);
    const selected = all.filter(
      ({ declared }) => !interfaceName || declared.name === interfaceName,
    );
    if (selected.length > 0) return selected;
    throw StandardError.UnknownInterface(`${path} has no interface ${interfaceName}`);
  }

  function holderOf(path: string, interfaceName: string, propertyName: string): ServedInterface {
    // OpenBMC's first clients name this interface itself in place of the property's.
    const named = interfaceName === Properties.name ? '' : interfaceName;
    const holder = select(path, named).find((served) => served.has(propertyName));
    if (holder) return holder;
    throw StandardError.UnknownProperty(`${path} has no property ${propertyName}`);
  }

  return interfacesAt;
}
