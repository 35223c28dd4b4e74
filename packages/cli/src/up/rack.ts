import { isIPv6 } from 'node:net';
import { join } from 'node:path';
import type { Log, RunningService, Site } from '@pilotlight/service';
import type { UpFlags } from './flags.ts';
import { planInstances } from './plan.ts';
import { claimStateFolder, type Endpoints, type StateFolder } from './state-folder.ts';
import { Supervisor } from './supervisor.ts';

/** A server that listens on every address is reached, from this machine, on loopback. */
const LOOPBACK_FOR: Record<string, string> = { '0.0.0.0': '127.0.0.1', '::': '::1' };

export interface RackOptions {
  flags: UpFlags;
  stateDir: string;
  boardDir: string;
  log: Log;
  onFailure(error: unknown): void;
}

export interface StartedBmc {
  endpoints: Endpoints;
  /** The address at which a client on this machine reaches the front doors. */
  host: string;
  stateDir: string;
  generatedPassword: string | undefined;
}

function describe(site: Site, bind: string, services: readonly RunningService[]): StartedBmc {
  const portOf = (name: string): number | null =>
    services.find((service) => service.name === name)?.port ?? null;
  const host = LOOPBACK_FOR[bind] ?? bind;
  const httpsPort = portOf('web');

  return {
    host,
    stateDir: site.stateDir,
    generatedPassword: services.find((service) => service.generatedPassword)?.generatedPassword,
    endpoints: {
      pid: process.pid,
      https: httpsPort ? `https://${isIPv6(host) ? `[${host}]` : host}:${httpsPort}` : null,
      ipmiPort: portOf('net-ipmid'),
      busAddress: site.busAddress,
      sysfs: join(site.root, 'sys'),
    },
  };
}

/** The BMCs of one `up`, usually one. They share a process and nothing else. */
export class Rack {
  readonly #slots: { folder: StateFolder; supervisor: Supervisor }[] = [];
  readonly #started: StartedBmc[] = [];

  constructor(private readonly options: RackOptions) {}

  /** Resolves once every BMC answers. Whether or not it fails, `stop` must follow. */
  async start(): Promise<readonly StartedBmc[]> {
    const { stateDir, boardDir, onFailure } = this.options;
    const loader = this.options.flags.bootloader ? await import('./bootloader.ts') : undefined;
    const flags =
      (await loader?.withLoaderImage(this.options.flags, boardDir)) ?? this.options.flags;
    const isComplete = flags.without.length === 0;

    for (let slot = 0; slot < (flags.count ?? 1); slot++) {
      const log = flags.count ? this.options.log.child({ bmc: slot }) : this.options.log;

      // The first has the state folder itself, so a lone BMC keeps its state when a rack grows.
      const ownDir = slot === 0 ? stateDir : join(stateDir, 'rack', String(slot));
      const instances = planInstances(loader?.withNvram(flags, ownDir) ?? flags, slot);
      const folder = claimStateFolder(ownDir, boardDir);
      const { site, runtimeDir } = folder;
      const supervisor = new Supervisor({
        site,
        runtimeDir,
        bind: flags.bind,
        instances,
        isComplete,
        log,
        onFailure,
      });

      this.#slots.push({ folder, supervisor });
      await loader?.ensureNvram(ownDir);
      this.#started.push(describe(site, flags.bind, await supervisor.start()));
    }
    return this.#started;
  }

  /** The first BMC's file comes last, because it lists the others and scripts wait for it. */
  publish(): void {
    const rack = this.#started.map(({ endpoints, stateDir }) => ({ ...endpoints, stateDir }));

    for (const [slot, { endpoints }] of [...this.#started.entries()].reverse()) {
      const listsRack = slot === 0 && this.options.flags.count !== undefined;
      this.#slots[slot]?.folder.publish(listsRack ? { ...endpoints, rack } : endpoints);
    }
  }

  async stop(): Promise<void> {
    for (const { folder } of this.#slots) folder.withdraw();
    await Promise.all(this.#slots.map(({ supervisor }) => supervisor.stop()));
    for (const { folder } of this.#slots.toReversed()) folder.release();
  }
}
