import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { type Client, StandardError } from '@pilotlight/bus';
import { InternalFailure, StorageFailure, Unavailable } from '@pilotlight/interfaces/errors';
import type { LinkSettingValues as Settings } from '@pilotlight/interfaces/network';
import {
  NETWORKD_FOLDER,
  type Networkd,
  type NetworkdDescription,
  type NetworkdLink,
} from '@pilotlight/interfaces/networkd';
import {
  errnoOf,
  messageOf,
  removeFileDurably,
  SerialQueue,
  type ServiceContext,
  writeFileDurably,
} from '@pilotlight/service';
import { formatCidr } from './addresses.ts';
import { withChanges } from './changes.ts';
import { heldAddresses, type Link, outstanding } from './link.ts';
import { fileNameOf, readSettings, writeSettings } from './network-file.ts';

/** networkd runs as a user of its own, and must be able to read the file. */
const WORLD_READABLE = 0o644;

/** networkd answers a reload before it has acted, and has no signal for every kind of change. */
const SETTLING = { limitMs: 10_000, lookEveryMs: 25 };

export type Edit = (current: Settings) => Partial<Settings>;

export interface LinksOptions {
  networkd: Client<typeof Networkd>;
  isManaged(link: NetworkdLink): boolean;
  publish(links: readonly Link[]): void;
}

async function readIfThere(file: string): Promise<string | undefined> {
  try {
    return await readFile(file, 'utf8');
  } catch (error) {
    if (errnoOf(error) === 'ENOENT') return undefined;
    throw error;
  }
}

/** Reads and changes the links. Nothing is kept here: networkd and its files are the truth. */
export class Links {
  readonly #queue = new SerialQueue();
  #nextRefresh: Promise<void> | undefined;

  constructor(
    private readonly context: Pick<ServiceContext, 'paths' | 'clock' | 'log' | 'stopping'>,
    private readonly options: LinksOptions,
  ) {}

  /** Publishes the links as they are. Requests that come while one is waiting share its look. */
  refresh(): Promise<void> {
    this.#nextRefresh ??= this.#queue.run(() => {
      this.#nextRefresh = undefined;
      return this.#publish();
    });
    return this.#nextRefresh;
  }

  async read(name: string): Promise<Settings> {
    return (await this.#queue.run(() => this.#find(name))).settings;
  }

  async check(name: string, edit: Edit): Promise<void> {
    await this.#queue.run(() => this.#plan(name, edit));
  }

  /** Resolves once the change is durable and the kernel shows it. Otherwise it is undone. */
  change(name: string, edit: Edit): Promise<void> {
    return this.#queue.run(async () => {
      const { link, next } = await this.#plan(name, edit);
      const path = this.#ownFile(name);
      const before = await readIfThere(path);
      const text = writeSettings(name, next, link.file);
      if (text === before) return;

      await this.#store(path, text);
      try {
        await this.options.networkd.call('Reload');
        await this.#untilApplied(name, link.settings, next);
      } catch (error) {
        await this.#store(path, before);
        await this.options.networkd.call('Reload').catch(() => undefined);
        throw InternalFailure(`${name} is as it was: ${messageOf(error)}`);
      } finally {
        await this.#publish();
      }
    });
  }

  drained(): Promise<void> {
    return this.#queue.drained();
  }

  async #plan(name: string, edit: Edit): Promise<{ link: Link; next: Settings }> {
    const link = await this.#find(name);
    const held = heldAddresses(link.seen).map(formatCidr);
    return { link, next: withChanges(link.settings, edit(link.settings), held) };
  }

  async #untilApplied(name: string, old: Settings, next: Settings): Promise<void> {
    const { clock, stopping } = this.context;
    const deadline = clock.monotonic() + SETTLING.limitMs;

    for (;;) {
      const { seen } = await this.#find(name);
      const isInForce = seen.NetworkFile === join(NETWORKD_FOLDER, fileNameOf(name));
      const waiting = isInForce ? outstanding(seen, old, next) : fileNameOf(name);
      if (!waiting) return;

      if (clock.monotonic() > deadline) throw new Error(`networkd did not apply ${waiting}`);
      await delay(SETTLING.lookEveryMs, undefined, { signal: stopping });
    }
  }

  async #publish(): Promise<void> {
    const { log, stopping } = this.context;
    const links = await this.#look().catch((error: unknown) => {
      const isBusAway = stopping.aborted || StandardError.Disconnected.is(error);
      if (!isBusAway) log.warn(`Cannot read the network's state: ${messageOf(error)}`);
      return [];
    });
    if (!stopping.aborted) this.options.publish(links);
  }

  async #find(name: string): Promise<Link> {
    const link = (await this.#look()).find(({ seen }) => seen.Name === name);
    if (!link) throw Unavailable(`The link ${name} has gone`);
    return link;
  }

  async #look(): Promise<Link[]> {
    const description: NetworkdDescription = JSON.parse(
      await this.options.networkd.call('Describe'),
    );
    const managed = (description.Interfaces ?? []).filter(this.options.isManaged);
    return Promise.all(managed.map((seen) => this.#withFiles(seen)));
  }

  async #withFiles(seen: NetworkdLink): Promise<Link> {
    const { onMachine } = this.context.paths;
    const inForce = seen.NetworkFile && onMachine(seen.NetworkFile);
    const file =
      (await readIfThere(this.#ownFile(seen.Name))) ?? (inForce && (await readIfThere(inForce)));

    // The kernel refuses this read, or answers -1, while there is no cable.
    const speed = await readFile(onMachine(`/sys/class/net/${seen.Name}/speed`), 'utf8').catch(
      () => '',
    );
    return {
      seen,
      file: file ?? '',
      settings: readSettings(file ?? ''),
      speedMbps: Math.max(Number(speed) || 0, 0),
    };
  }

  #ownFile(name: string): string {
    return join(this.context.paths.onMachine(NETWORKD_FOLDER), fileNameOf(name));
  }

  async #store(path: string, text: string | undefined): Promise<void> {
    try {
      if (text === undefined) await removeFileDurably(path);
      else await writeFileDurably(path, text, WORLD_READABLE);
    } catch (error) {
      throw StorageFailure(`Cannot write ${path}: ${messageOf(error)}`);
    }
  }
}
