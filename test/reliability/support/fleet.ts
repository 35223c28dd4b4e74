// A BMC whose services are processes of their own, as under systemd, so that each can be killed.

import { type Background, TestBmc, waitUntil } from '@pilotlight/testing';
import { quickBoard } from '../../power/machine.ts';
import type { Address } from './doors.ts';
import { busPidOf } from './processes.ts';

/** Each one's name and arguments. Only the hardware stays in `up`. */
export const SERVICES = [
  ...['object-mapper', 'settings', 'users', 'logging', 'inventory', 'led-manager'],
  ...['state-manager', 'host-bridge', 'ipmid', 'net-ipmid', 'legacy-api', 'web'],
  ...['network', 'sensor-hwmon', 'watchdog', 'console', 'virtual-media', 'image-manager'],
  ...['item-updater --item=bmc', 'item-updater --item=host'],
];

export const BUS = 'bus';

const LOG_TAIL = 2000;

export class Fleet implements Address {
  https = '';
  ipmiPort = 0;
  readonly #running = new Map<string, Background>();
  #busNames: string[] = [];

  static async start(): Promise<Fleet> {
    const args = [...quickBoard(), `--without=${SERVICES.map((one) => one.split(' ')[0])}`];
    const fleet = new Fleet(await TestBmc.start({ args }));

    await Promise.all(SERVICES.map((name) => fleet.#serve(name)));
    await fleet.bmc.bus.names.sync();
    fleet.#busNames = fleet.bmc.bus.names.list();
    return fleet;
  }

  private constructor(readonly bmc: TestBmc) {}

  async kill(victim: string): Promise<void> {
    if (victim !== BUS) return void (await this.#running.get(victim).stop('SIGKILL'));

    const gone = new Promise((resolve) => this.bmc.bus.onDisconnect(() => resolve(undefined)));
    process.kill(await busPidOf(this.bmc), 'SIGKILL');
    await gone;
  }

  /** `up` brings the bus back by itself. */
  async revive(victim: string): Promise<void> {
    if (victim !== BUS) await this.#serve(victim);

    const { names } = this.bmc.bus;
    await waitUntil(() => this.#busNames.every((name) => names.ownerOf(name)), 'every bus name');
  }

  /** The end of each process's log, to explain a failure that may not come again. */
  get logs(): string {
    const all = [...this.#running, ['up', this.bmc.up] as const];
    return all.map(([name, { stderr }]) => `${name}:\n${stderr.slice(-LOG_TAIL)}`).join('\n');
  }

  /** Nothing that was not killed may have died. */
  get dead(): string[] {
    const all = [...this.#running, ['up', this.bmc.up] as const];
    return all.flatMap(([name, { isRunning, stderr }]) => (isRunning ? [] : `${name}: ${stderr}`));
  }

  async #serve(instance: string): Promise<void> {
    const [name, ...args] = instance.split(' ');
    const isDoor = name === 'web' || name === 'net-ipmid';
    const service = await this.bmc.serve(name, ...(isDoor ? ['--port=0'] : args));
    this.#running.set(instance, service);

    const port = Number(/Ready port=(\d+)/.exec(service.stderr)?.[1]);
    if (name === 'web') this.https = `https://127.0.0.1:${port}`;
    if (name === 'net-ipmid') this.ipmiPort = port;
  }
}
