import { mkdirSync } from 'node:fs';
import { type Bus, MAPPER_SERVICE, Mapper, ObjectMapperPrivate } from '@pilotlight/bus';
import objectMapper from '@pilotlight/object-mapper';
import {
  createLog,
  type Program,
  parseFlags,
  privateSite,
  type RunningService,
  type Site,
  startService,
} from '@pilotlight/service';
import { connect, startBus } from './bus.ts';
import { assertNoBugsLogged, waitUntil } from './checks.ts';
import { defer, type FileTree, tempDir, writeFiles } from './cleanup.ts';
import { binary, type Outcome, run } from './processes.ts';

export interface RigOptions {
  /** The board folder's files. An empty `board.yaml` is supplied. */
  board?: FileTree;
  /** The machine's files, e.g. `sys/class/leds/fault/brightness`. */
  root?: FileTree;
  withoutMapper?: boolean;
}

/** A private bus with the mapper, on which a test starts services from source, in its process. */
export class Rig {
  /** What the services have logged, a line each. */
  readonly logged: string[] = [];
  readonly mapper: Mapper;
  readonly #scanned = new Set<string>();

  static async start(options: RigOptions = {}): Promise<Rig> {
    const runtimeDir = tempDir();
    const site = privateSite(
      runtimeDir,
      tempDir(),
      tempDir({ 'board.yaml': '', ...options.board }),
    );
    mkdirSync(site.root);
    writeFiles(site.root, options.root ?? {});
    await startBus(runtimeDir);

    const rig = new Rig(site, await connect(site.busAddress));
    defer(() => assertNoBugsLogged(rig.logged.join('')));
    await rig.bus.on(ObjectMapperPrivate, 'IntrospectionComplete', {}, ({ name }) => {
      rig.#scanned.add(name);
    });
    rig.bus.names.onChange(({ name }) => rig.#scanned.delete(name));

    if (!options.withoutMapper) await rig.run(objectMapper);
    return rig;
  }

  private constructor(
    readonly site: Site,
    /** The test's own connection. */
    readonly bus: Bus,
  ) {
    this.mapper = new Mapper(bus);
  }

  /** Starts a program's service, and waits until the mapper has seen it. */
  async run(program: Program, args: readonly string[] = []): Promise<RunningService> {
    const service = (await program.service?.())?.default;
    if (!service) throw new Error(`${program.name} has no service`);

    const log = createLog('info', 'journal', (line) => this.logged.push(line));
    const flags = parseFlags(service.flags ?? {}, args);
    const running = await startService({
      name: program.name,
      service,
      flags,
      site: this.site,
      log,
    });
    defer(() => running.stop());

    await this.#untilScanned(running.busNames);
    return running;
  }

  /** Plays another service: `publish` adds its objects, and then it takes the name. */
  async peer(name: string, publish: (bus: Bus) => unknown = () => undefined): Promise<Bus> {
    const bus = await connect(this.site.busAddress);
    await publish(bus);
    await bus.requestName(name);
    await this.#untilScanned([name]);
    return bus;
  }

  /** Runs the built `pilotlight` command against this bus. */
  cli(...args: string[]): Promise<Outcome> {
    const env = { DBUS_SYSTEM_BUS_ADDRESS: this.site.busAddress };
    return run(binary('pilotlight'), args, { env });
  }

  busctl(...args: string[]): Promise<Outcome> {
    return run('busctl', [`--address=${this.site.busAddress}`, ...args]);
  }

  async #untilScanned(names: readonly string[]): Promise<void> {
    // A round trip, after which this connection knows every name that has been taken.
    await this.bus.names.sync();
    if (!this.bus.names.ownerOf(MAPPER_SERVICE)) return;

    const indexed = names.filter((name) => !name.startsWith('org.freedesktop.'));
    await waitUntil(() => indexed.every((name) => this.#scanned.has(name)), `a scan of ${indexed}`);
  }
}
