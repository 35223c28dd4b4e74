import {
  type Bus,
  BusError,
  childOf,
  Introspectable,
  isObjectPath,
  type Message,
  ObjectList,
  Properties,
  parseIntrospection,
  type RawCall,
  StandardError,
  type Variant,
} from '@pilotlight/bus';
import type { Clock, Log } from '@pilotlight/service';
import type { Catalogue } from './catalogue.ts';
import { isDefinitions, linksIn, propertyOfDefinitions } from './definitions.ts';

/** Each scan may always have one call in flight, and takes the rest from a pool of this size. */
const SHARED_CALLS = 48;
const CALLS_PER_SCAN = 16;

/** A bus counts an abandoned call against our quota of 128, so we wait rather than ask again. */
const CALL_TIMEOUT_MS = 2 ** 31 - 1;

const RETRY_MS = 1000;

/** A scan that has had no reply for this long no longer holds up queries. */
const STALLED_AFTER_MS = 500;

/** Nor does any scan hold them up for longer than this. */
const LONGEST_HOLD_MS = 5000;

export const MAX_PATHS_PER_SERVICE = 100_000;
export const MAX_PATH_LENGTH = 1024;

type Step =
  | { kind: 'introspect'; path: string }
  | { kind: 'associations'; path: string; interfaceName: string }
  /** Should the service not give its list, its root's children are introspected after all. */
  | { kind: 'list'; path: string; children: string[] };

const LIST = ObjectList.members.methods.List.out;

interface Description {
  xml: string;
  names: string[];
  children: string[];
}

interface Scan {
  service: string;
  owner: string;
  steps: Step[];
  pathsSeen: number;
  inFlight: number;
  startedAt: number;
  lastReplyAt: number;
  /** Neighbours, such as sensors, often describe themselves in the same words. */
  latest?: Description;
}

export interface ScannerPorts {
  bus: Bus;
  catalogue: Catalogue;
  clock: Clock;
  log: Log;
  onComplete(service: string): void;
}

/** Walks the objects of new services, all at once, so that one that hangs delays no other. */
export class Scanner {
  readonly #scans = new Map<string, Scan>();
  readonly #waiters = new Set<() => void>();

  constructor(private readonly ports: ScannerPorts) {}

  start(service: string, owner: string): void {
    const now = this.ports.clock.monotonic();
    const steps: Step[] = [{ kind: 'introspect', path: '/' }];
    this.#scans.set(service, {
      service,
      owner,
      steps,
      pathsSeen: 1,
      inFlight: 0,
      startedAt: now,
      lastReplyAt: now,
    });
    this.#advance();
  }

  cancel(service: string): void {
    if (this.#scans.delete(service)) this.#wakeWaiters();
  }

  /**
   * Resolves when the scans that are getting somewhere have ended; undefined if there are none.
   * A caller's own scan does not count: a caller that blocks on us cannot answer it.
   */
  caughtUp(caller: string): Promise<void> | undefined {
    const scans = [...this.#scans.values()].filter(({ owner }) => owner !== caller);
    return this.#holdMs(scans) > 0 ? this.#waitFor(scans) : undefined;
  }

  #holdMs(scans: readonly Scan[]): number {
    const deadlines = scans
      .filter((scan) => this.#isCurrent(scan))
      .map((scan) =>
        Math.min(scan.lastReplyAt + STALLED_AFTER_MS, scan.startedAt + LONGEST_HOLD_MS),
      );
    return Math.max(...deadlines) - this.ports.clock.monotonic();
  }

  async #waitFor(scans: readonly Scan[]): Promise<void> {
    for (let holdMs = this.#holdMs(scans); holdMs > 0; holdMs = this.#holdMs(scans)) {
      await new Promise<void>((resolve) => {
        // If it is we who were slow, the replies are waiting: let them be read before judging.
        const cancel = this.ports.clock.after(holdMs, () => setImmediate(wake));
        const wake = (): void => {
          cancel();
          this.#waiters.delete(wake);
          resolve();
        };
        this.#waiters.add(wake);
      });
    }
  }

  #wakeWaiters(): void {
    for (const wake of [...this.#waiters]) wake();
  }

  #isCurrent(scan: Scan): boolean {
    return this.#scans.get(scan.service) === scan;
  }

  #advance(): void {
    let shared = 0;
    for (const { inFlight } of this.#scans.values()) shared += Math.max(0, inFlight - 1);

    for (const scan of this.#scans.values()) {
      while (scan.inFlight === 0 || (scan.inFlight < CALLS_PER_SCAN && shared < SHARED_CALLS)) {
        const step = scan.steps.pop();
        if (!step) break;
        if (scan.inFlight++ > 0) shared++;
        this.#send(scan, step);
      }
    }
  }

  #send(scan: Scan, step: Step): void {
    const { bus, clock } = this.ports;

    // In order, so that a reply can never undo a signal that came after it.
    bus.callInOrder(callFor(scan, step), (reply) => {
      if (!this.#isCurrent(scan) || StandardError.Disconnected.is(reply)) return;

      if (StandardError.NoReply.is(reply) || StandardError.LimitsExceeded.is(reply)) {
        clock.after(RETRY_MS, () => this.#isCurrent(scan) && this.#send(scan, step));
        return;
      }
      this.#absorb(scan, step, reply);
      this.#finishStep(scan);
    });
  }

  #absorb(scan: Scan, step: Step, reply: Message | BusError): void {
    const { path } = step;
    const isError = reply instanceof BusError;

    if (step.kind === 'list') {
      if (isError || reply.signature !== LIST.signature) this.#descend(scan, path, step.children);
      else this.#absorbList(scan, reply);
    } else if (isError) {
      // The object has gone, or the service serves nothing.
    } else if (step.kind === 'introspect') {
      this.#absorbDescription(scan, path, String(reply.body[0]));
    } else {
      const links = reply.signature === 'v' ? linksIn(reply.body[0] as Variant) : [];
      const { interfaceName } = step;
      this.ports.catalogue.declare({ service: scan.service, path, interfaceName }, links);
    }
  }

  #absorbDescription(scan: Scan, path: string, xml: string): void {
    if (scan.latest?.xml !== xml) scan.latest = describe(xml);

    const { names, children } = scan.latest;
    const hasList = path === '/' && names.includes(ObjectList.name);
    this.#enter(scan, path, names);
    if (hasList) scan.steps.push({ kind: 'list', path, children });
    else this.#descend(scan, path, children);
  }

  #absorbList(scan: Scan, reply: Message): void {
    for (const { interfaces, paths } of LIST.fromWire(reply.body[0])) {
      for (const path of paths) {
        if (path !== '/' && this.#admits(scan, path)) this.#enter(scan, path, interfaces);
      }
    }
  }

  #enter({ service, steps }: Scan, path: string, interfaces: readonly string[]): void {
    this.ports.catalogue.setInterfaces(service, path, interfaces);

    for (const interfaceName of interfaces) {
      if (isDefinitions(interfaceName)) steps.push({ kind: 'associations', path, interfaceName });
    }
  }

  #descend(scan: Scan, parent: string, children: readonly string[]): void {
    for (const leaf of children) {
      const path = childOf(parent, leaf);
      const isChild = path !== parent && isObjectPath(path);
      if (isChild && this.#admits(scan, path)) scan.steps.push({ kind: 'introspect', path });
    }
  }

  /** Counts a path against the limits. */
  #admits(scan: Scan, path: string): boolean {
    if (path.length > MAX_PATH_LENGTH) return false;

    if (++scan.pathsSeen === MAX_PATHS_PER_SERVICE + 1) {
      const text = `has more than ${MAX_PATHS_PER_SERVICE} objects; the rest are ignored`;
      this.ports.log.warn(`${scan.service} ${text}`);
    }
    return scan.pathsSeen <= MAX_PATHS_PER_SERVICE;
  }

  #finishStep(scan: Scan): void {
    scan.inFlight--;
    scan.lastReplyAt = this.ports.clock.monotonic();

    if (scan.inFlight === 0 && scan.steps.length === 0) {
      this.cancel(scan.service);
      this.ports.onComplete(scan.service);
    }
    this.#advance();
  }
}

function describe(xml: string): Description {
  const { interfaces, children } = parseIntrospection(xml, { members: false });
  return { xml, names: interfaces.map(({ name }) => name), children };
}

function callFor({ owner: destination }: Scan, step: Step): RawCall {
  const call = (name: string, member: string, signature = '', ...body: string[]): RawCall => {
    const { path } = step;
    return {
      destination,
      path,
      interface: name,
      member,
      signature,
      body,
      timeoutMs: CALL_TIMEOUT_MS,
    };
  };

  if (step.kind === 'introspect') return call(Introspectable.name, 'Introspect');
  if (step.kind === 'list') return call(ObjectList.name, 'List');

  const { interfaceName } = step;
  return call(Properties.name, 'Get', 'ss', interfaceName, propertyOfDefinitions(interfaceName));
}
