import { StandardError } from '../errors.ts';
import type { Interface } from '../interface.ts';
import type { ErrorReporter } from '../listeners.ts';
import type { InterfaceMap } from '../managed-objects.ts';
import { childOf, isObjectPath, leafOf, parentOf } from '../paths.ts';
import { BUILT_IN_INTERFACES, ObjectManager } from '../standard.ts';
import type { Variant } from '../variant.ts';
import { gather, type MaybePromise, type ServedInterface, whenReady } from './served.ts';

/** A path with interfaces, or one that only leads to such paths. */
export interface ObjectNode {
  readonly interfaces: Map<string, ServedInterface>;
  readonly children: Set<string>;
  isManager: boolean;
}

export type SignalSender = (
  path: string,
  declared: Interface,
  member: string,
  payload: unknown,
) => void;

const emptyNode = (): ObjectNode => ({
  interfaces: new Map(),
  children: new Set(),
  isManager: false,
});

function snapshot(served: Iterable<ServedInterface>, builtIn: boolean): MaybePromise<InterfaceMap> {
  const interfaces: Record<string, MaybePromise<Record<string, Variant>>> = {};

  if (builtIn) for (const name of BUILT_IN_INTERFACES) interfaces[name] = {};
  for (const one of served) interfaces[one.declared.name] = one.readAll();
  return gather(interfaces);
}

/** The objects that one connection serves. Every change is announced by the nearest manager. */
export class ObjectTree {
  // The root is always a manager, so the mapper can follow objects wherever they are put.
  readonly #nodes = new Map<string, ObjectNode>([['/', { ...emptyNode(), isManager: true }]]);

  constructor(
    private readonly sendSignal: SignalSender,
    private readonly report: ErrorReporter,
  ) {}

  nodeAt(path: string): ObjectNode | undefined {
    return this.#nodes.get(path);
  }

  addManager(path: string): void {
    this.#ensure(path).isManager = true;
  }

  add(path: string, added: ServedInterface[]): void {
    if (added.length === 0) return;

    const existing = this.#nodes.get(path)?.interfaces;
    for (const { declared, sink } of added) {
      if (sink) throw new Error(`This ${declared.name} is already on an object`);
      if (existing?.has(declared.name)) throw new Error(`${path} already has ${declared.name}`);
    }

    const node = this.#ensure(path);
    const isNew = node.interfaces.size === 0;
    for (const served of added) {
      node.interfaces.set(served.declared.name, served);
      served.sink = (declared, member, payload) => this.sendSignal(path, declared, member, payload);
    }

    try {
      const announced = whenReady(snapshot(added, isNew), (interfaces) => {
        // While asynchronous properties were read, some of the interfaces may have gone again.
        const gone = added.filter((served) => !served.sink);
        for (const served of gone) delete interfaces[served.declared.name];
        if (gone.length < added.length) this.#announce(path, 'InterfacesAdded', interfaces);
      });
      if (announced instanceof Promise) announced.catch(this.report);
    } catch (error) {
      this.#detach(path, node, added);
      throw error;
    }
  }

  /** Removes the named interfaces, or all. What is not there is ignored. */
  remove(path: string, names?: string[]): void {
    const node = this.#nodes.get(path);
    if (!node) return;

    const removed = [...node.interfaces.values()].filter(
      ({ declared }) => names?.includes(declared.name) ?? true,
    );
    if (removed.length === 0) return;

    this.#detach(path, node, removed);
    this.#announce(path, 'InterfacesRemoved', [
      ...(node.interfaces.size === 0 ? BUILT_IN_INTERFACES : []),
      ...removed.map(({ declared }) => declared.name),
    ]);
  }

  managedObjects(root: string): MaybePromise<Record<string, InterfaceMap>> {
    const objects: Record<string, MaybePromise<InterfaceMap>> = {};

    const visit = (path: string): void => {
      const node = this.#nodes.get(path);
      if (!node) return;
      if (path !== root && node.interfaces.size > 0) {
        objects[path] = snapshot(node.interfaces.values(), true);
      }
      for (const leaf of node.children) visit(childOf(path, leaf));
    };
    visit(root);
    return gather(objects);
  }

  /** The objects, grouped by their interfaces other than the built-in ones. */
  list(): { interfaces: string[]; paths: string[] }[] {
    const groups = new Map<string, { interfaces: string[]; paths: string[] }>();

    for (const [path, node] of this.#nodes) {
      const interfaces = [...node.interfaces.keys()];
      if (node.isManager) interfaces.push(ObjectManager.name);
      if (interfaces.length === 0) continue;

      const key = interfaces.join();
      const group = groups.get(key) ?? { interfaces, paths: [] };
      groups.set(key, group);
      group.paths.push(path);
    }
    return [...groups.values()];
  }

  #announce(path: string, member: string, interfaces: InterfaceMap | string[]): void {
    let manager = path;
    while (!this.#nodes.get(manager)?.isManager) manager = parentOf(manager);
    this.sendSignal(manager, ObjectManager, member, { path, interfaces });
  }

  #ensure(path: string): ObjectNode {
    let node = this.#nodes.get(path);
    if (node) return node;
    if (!isObjectPath(path)) {
      throw StandardError.InvalidArgs(`${JSON.stringify(path)} is not an object path`);
    }

    node = emptyNode();
    this.#nodes.set(path, node);
    this.#ensure(parentOf(path)).children.add(leafOf(path));
    return node;
  }

  #detach(path: string, node: ObjectNode, removed: ServedInterface[]): void {
    for (const served of removed) {
      node.interfaces.delete(served.declared.name);
      served.sink = undefined;
    }
    this.#prune(path);
  }

  #prune(path: string): void {
    const node = this.#nodes.get(path);
    if (!node || node.isManager || node.interfaces.size > 0 || node.children.size > 0) return;

    this.#nodes.delete(path);
    this.#nodes.get(parentOf(path))?.children.delete(leafOf(path));
    this.#prune(parentOf(path));
  }
}
