import {
  type Board,
  type Log,
  type Program,
  parseFlags,
  type RunningService,
  type Site,
  startService,
} from '@pilotlight/service';
import { Waits } from './waits.ts';

/** One running copy of a program's service. */
export interface Instance {
  program: Program;
  args: readonly string[];
}

/** Services in this process that start and stop together, each on its own bus connection. */
export class ServiceGroup {
  /** Ports that were picked at the first start stay the same at the next. */
  readonly #ports = new Map<string, number>();
  readonly #waits: Waits;
  #running: RunningService[] = [];

  constructor(
    private readonly instances: readonly Instance[],
    private readonly site: Site,
    private readonly log: Log,
  ) {
    this.#waits = new Waits(log);
  }

  get running(): readonly RunningService[] {
    return this.#running;
  }

  /** If one fails, those that did start keep running until `stop`. */
  async start(board: Board): Promise<void> {
    const results = await Promise.allSettled(
      this.instances.map((one) =>
        this.#waits.during(`${one.program.name} to start`, this.#startOne(one, board)),
      ),
    );

    this.#running = results.flatMap((one) => (one.status === 'fulfilled' ? [one.value] : []));
    const failure = results.find((result) => result.status === 'rejected');
    if (failure) throw failure.reason;
  }

  /** Stops the services, front doors first, and returns them. */
  async stop(): Promise<readonly RunningService[]> {
    const stopped = this.#running.toReversed();
    this.#running = [];

    for (const { name, stop } of stopped) await this.#waits.during(`${name} to stop`, stop());
    return stopped;
  }

  async #startOne({ program, args }: Instance, board: Board): Promise<RunningService> {
    const { name } = program;
    const service = (await program.service?.())?.default;
    if (!service) throw new Error(`${name} has no service`);

    const port = this.#ports.get(name);
    const flags = parseFlags(service.flags ?? {}, port ? [...args, `--port=${port}`] : args);
    const running = await startService({
      name,
      service,
      flags,
      site: this.site,
      log: this.log,
      board,
    });
    if (running.port) this.#ports.set(name, running.port);
    return running;
  }
}
