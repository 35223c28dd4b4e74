import { messageOf } from '@pilotlight/service';
import type { PluginOffer } from '../formats/scan.ts';
import { Plugins } from '../plugins/plugins.ts';
import { Autoboot } from './autoboot.ts';
import { Bmc } from './bmc.ts';
import { boot } from './boot.ts';
import { rankOf } from './boot-order.ts';
import { Catalog, type Choice } from './catalog.ts';
import { DiskDiscovery } from './disk-discovery.ts';
import { Files } from './files.ts';
import type { Device, Machine } from './machine.ts';
import { NetworkDiscovery } from './network-discovery.ts';
import type { NetworkSettings } from './network-settings.ts';
import { Overrides } from './overrides.ts';
import { Settings } from './settings.ts';
import { Status } from './status.ts';

/** The boot loader's parts, and what a user can ask of them. */
export class Loader {
  readonly status = new Status();
  readonly catalog = new Catalog(this.status);
  readonly bmc: Bmc | undefined;
  readonly settings: Settings;
  readonly overrides: Overrides;
  readonly disks: DiskDiscovery;
  readonly network: NetworkDiscovery;
  readonly plugins: Plugins;
  readonly autoboot: Autoboot;
  #phase: 'starting' | 'safe' | 'discovering' = 'starting';
  #booting: AbortController | undefined;

  constructor(readonly machine: Machine) {
    const { status, catalog } = this;
    this.bmc = machine.ipmi && new Bmc(machine.ipmi);
    this.settings = new Settings(machine, status);
    this.overrides = new Overrides(this.bmc, status);
    this.disks = new DiskDiscovery(machine.disks, catalog, status);
    this.network = new NetworkDiscovery(machine, () => this.#networkSettings(), catalog, status);
    this.plugins = new Plugins(machine.pluginPlaces);
    this.autoboot = new Autoboot({
      clock: machine.clock,
      best: () => this.bestDefault,
      boot: (choice) => void this.boot(choice),
      changed: () => status.changed(),
    });
    status.onChange(() => this.autoboot.reconsider());
  }

  get isInSafeMode(): boolean {
    return this.#phase === 'safe';
  }

  get isBooting(): boolean {
    return this.#booting !== undefined;
  }

  get devices(): Device[] {
    return [...this.disks.all, ...this.network.all].map(({ device }) => device);
  }

  async start(): Promise<void> {
    const { settings, overrides } = this;
    await Promise.all([settings.load(), overrides.read()]);

    // An override is someone's wish for this very boot, so it counts even where autoboot is off.
    const isAskedFor = overrides.boot !== undefined || overrides.mailbox !== undefined;
    if (!overrides.stopAutoboot && (isAskedFor || settings.get('autoboot'))) {
      this.autoboot.allow(settings.get('timeout'));
    }

    if (overrides.boot?.value !== 'Safe') return this.#discover();
    this.#phase = 'safe';
    this.status.say('Safe mode: no device is set up until you choose "Rescan devices"');
  }

  async rescan(): Promise<void> {
    if (this.#phase === 'starting') return;
    this.status.say('Scanning the devices');
    if (this.#phase === 'safe') this.#discover();
    else await Promise.all([this.disks.rescan(), this.network.restart()]);
  }

  cancelAutoboot(): void {
    if (this.autoboot.cancel()) this.status.say('Autoboot is cancelled');
  }

  /** A failure is reported, and leaves the loader at its menu. */
  async boot(choice: Choice): Promise<void> {
    if (this.#booting) return;
    const booting = new AbortController();
    this.#booting = booting;
    this.autoboot.cancel();

    const { bmc, disks, settings, status } = this;
    const parts = { kexec: this.machine.kexec, bmc, disks, files: this.#files(), settings, status };
    try {
      await boot(choice, parts, booting.signal);
    } catch (error) {
      this.#booting = undefined;
      const reason = booting.signal.aborted ? 'it was cancelled' : messageOf(error);
      status.say(`Cannot boot ${choice.option.name}: ${reason}`);
    }
  }

  cancelBoot(): void {
    this.#booting?.abort();
  }

  async installPlugin({ location }: PluginOffer, device: Device | undefined): Promise<void> {
    const files = this.#files();
    try {
      const archive = await files.path(location, device);
      const { name } = await this.plugins.install(archive, { location, device: device?.name });
      this.status.say(`Installed ${name}`);
    } finally {
      await files.release();
    }
  }

  /** Stores settings and runs `alsoChange`, then sets the network up again if that is affected. */
  async configure(
    changes: Record<string, string | undefined>,
    alsoChange?: () => Promise<void>,
  ): Promise<void> {
    const before = JSON.stringify(this.#networkSettings());
    await this.settings.update(changes);
    await alsoChange?.();

    const { arePersistent } = this.settings;
    this.status.say(arePersistent ? 'Settings are saved' : 'No NVRAM: settings last for this boot');
    if (JSON.stringify(this.#networkSettings()) !== before) await this.network.restart();
  }

  #discover(): void {
    this.#phase = 'discovering';
    this.disks.start(this.settings.get('snapshots'));
    this.network.start();
  }

  #files(): Files {
    return new Files(this.disks, this.machine.download, this.status);
  }

  #networkSettings(): NetworkSettings {
    const stored = this.settings.get('network');
    const override = this.overrides.network?.value;
    return override ? { ...stored, interfaces: [override] } : stored;
  }

  /** Of equals, the one that was found first. */
  get bestDefault(): Choice | undefined {
    const { mailbox, deviceTypes } = this.overrides;
    const order = mailbox ?? (this.settings.get('autoboot') ? this.settings.get('order') : []);

    const ranked = this.catalog.defaults.flatMap((choice) => {
      const rank = choice.device && rankOf(choice.device, order, deviceTypes);
      return rank === undefined ? [] : { choice, rank };
    });
    return ranked.sort((a, b) => a.rank - b.rank)[0]?.choice;
  }
}
