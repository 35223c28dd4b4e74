import {
  type Bus,
  BusError,
  childOf,
  Introspectable,
  isObjectPath,
  type Message,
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

/** A path to introspect or, with an interface, its association definitions to read. */
interface Step {
  path: string;
  definitions?: string;
}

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
    const steps = [{ path: '/' }];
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
      // Any other error means that the object has gone, or that the service serves nothing.
      if (!(reply instanceof BusError)) this.#absorb(scan, step, reply);
      this.#finishStep(scan);
    });
  }

  #absorb(scan: Scan, { path, definitions }: Step, reply: Message): void {
    const { catalogue, log } = this.ports;
    const { service } = scan;

    if (definitions) {
      const links = reply.signature === 'v' ? linksIn(reply.body[0] as Variant) : [];
      catalogue.declare({ service, path, interfaceName: definitions }, links);
      return;
    }

    const xml = String(reply.body[0]);
    if (scan.latest?.xml !== xml) scan.latest = describe(xml);

    const { names, children } = scan.latest;
    catalogue.setInterfaces(service, path, names);
    for (const name of names.filter(isDefinitions)) scan.steps.push({ path, definitions: name });

    for (const child of children.map((leaf) => childOf(path, leaf))) {
      if (child === path || !isObjectPath(child) || child.length > MAX_PATH_LENGTH) continue;

      if (++scan.pathsSeen <= MAX_PATHS_PER_SERVICE) scan.steps.push({ path: child });
      else if (scan.pathsSeen === MAX_PATHS_PER_SERVICE + 1) {
        log.warn(`${service} has more than ${MAX_PATHS_PER_SERVICE} objects; the rest are ignored`);
      }
    }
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

function callFor({ owner }: Scan, { path, definitions }: Step): RawCall {
  const target = { destination: owner, path, timeoutMs: CALL_TIMEOUT_MS };
  if (!definitions) return { ...target, interface: Introspectable.name, member: 'Introspect' };

  const body = [definitions, propertyOfDefinitions(definitions)];
  return { ...target, interface: Properties.name, member: 'Get', signature: 'ss', body };
}
