import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { Bus, Mapper, type MaybePromise } from '@pilotlight/bus';
import { Board } from './board.ts';
import { type Clock, systemClock } from './clock.ts';
import { Events } from './events.ts';
import type { Flags, FlagValues } from './flags.ts';
import type { Log } from './log.ts';
import type { Site } from './site.ts';
import { Storage, type StorageProblem } from './store.ts';

export interface ServicePaths {
  /** This service's durable folder. It exists once something has been stored. */
  readonly state: string;
  /** This service's folder in memory: it survives the service's restart but not the BMC's. */
  readonly run: string;
  /** Where one of the machine's own files is, e.g. `onMachine('/sys/class/leds')`. */
  onMachine(path: string): string;
}

/** All that a service is handed. It reaches for nothing global, so many can share a process. */
export interface ServiceContext<F extends Flags = Flags> {
  readonly flags: FlagValues<F>;
  readonly bus: Bus;
  readonly mapper: Mapper;
  readonly log: Log;
  readonly clock: Clock;
  readonly board: Board;
  readonly paths: ServicePaths;
  readonly storage: Storage;
  readonly events: Events;
  /** Aborts when the service is told to stop. */
  readonly stopping: AbortSignal;
  /** Clean-ups run last first, while the bus is still connected; also when `start` fails. */
  onStop(cleanUp: () => unknown): void;
  /** The service's work is done: it stops, and a process of its own exits with 0. */
  finish(): void;
}

/** What a service learns only by starting. */
export interface StartReport {
  /** Names to claim besides the declared ones. */
  busNames?: readonly string[];
  /** The port that it really listens on. */
  port?: number;
  /** A first password that the service made up, for whoever started it to show. */
  generatedPassword?: string;
}

export interface Service<F extends Flags = Flags> {
  /** Claimed after `start`, so that whoever sees a name finds the objects too. */
  readonly busNames: readonly string[];
  readonly flags?: F;
  /** Must not wait for other services: they start in any order. */
  start(context: ServiceContext<F>): MaybePromise<StartReport | undefined> | MaybePromise<void>;
}

export function defineService<F extends Flags = Record<never, never>>(
  service: Service<F>,
): Service<F> {
  return service;
}

export interface Launch {
  name: string;
  service: Service;
  flags: FlagValues<Flags>;
  site: Site;
  log: Log;
  /** Services in one process share a board, so that it is read once. */
  board?: Board;
  /** Told once a service that called `finish` has stopped. */
  onFinished?(): void;
}

export interface RunningService extends StartReport {
  readonly name: string;
  readonly busNames: readonly string[];
  stop(): Promise<void>;
}

/** Logs each storage problem, and raises an event the first time that a file has it. */
function storageReporter(log: Log, events: Events): (problem: StorageProblem) => void {
  const raised = new Set<string>();

  return ({ kind, file, reason }) => {
    log.error(`${file} is ${kind}: ${reason}`);

    // A full disk fails every file, the event log's too: one event must not beget another.
    const key = kind === 'damaged' ? file : kind;
    if (raised.has(key)) return;
    raised.add(key);

    const error = kind === 'damaged' ? 'Read' : 'Write';
    const message = `xyz.openbmc_project.Common.File.Error.${error}`;
    events.record({ message, severity: 'Error', data: { PATH: file, REASON: reason } });
  };
}

/** Starts a service on a bus connection of its own. */
export async function startService(launch: Launch): Promise<RunningService> {
  const { name, service, flags, site } = launch;
  const log = launch.log.child({ service: name });
  const paths: ServicePaths = {
    state: join(site.stateDir, name),
    run: join(site.runDir, name),
    onMachine: (path) => join(site.root, join('/', path)),
  };

  const bus = await Bus.connect(site.busAddress, {
    reconnect: true,
    writesAtOnce: site.busWritesAtOnce,
    onError: (error) => log.error({ err: error }, 'Unexpected failure'),
  });
  bus.offerObjectList();

  const mapper = new Mapper(bus);
  const stopper = new AbortController();
  const events = new Events(mapper, log, stopper.signal);
  const storage = new Storage(paths.state, storageReporter(log, events));
  const cleanUps: (() => unknown)[] = [() => bus.close(), () => storage.drained()];

  async function stop(): Promise<void> {
    stopper.abort();
    for (let cleanUp = cleanUps.pop(); cleanUp; cleanUp = cleanUps.pop()) {
      try {
        await cleanUp();
      } catch (error) {
        log.error({ err: error }, 'Failure while stopping');
      }
    }
  }

  try {
    // A read-only disk is no reason not to start; whatever needs the folder will say so.
    await mkdir(paths.run, { recursive: true, mode: 0o700 }).catch(() => undefined);

    const report = await service.start({
      flags,
      bus,
      mapper,
      log,
      paths,
      storage,
      events,
      clock: systemClock,
      board: launch.board ?? new Board(site.boardDir, log),
      stopping: stopper.signal,
      onStop: (cleanUp) => void cleanUps.push(cleanUp),
      finish: () => void stop().then(launch.onFinished),
    });

    const busNames = [...service.busNames, ...(report?.busNames ?? [])];
    await Promise.all(busNames.map((busName) => bus.requestName(busName)));
    log.debug({ busNames }, 'Started');
    return { ...report, name, busNames, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
