import { type Infer, isAbsent, type Mapper, StandardError } from '@pilotlight/bus';
import { LOGGING_PATH, LoggingCreate, type Severity } from '@pilotlight/interfaces/logging';
import type { Log } from './log.ts';

/** Events kept while the logging service is away. Beyond this the oldest is dropped. */
const MAX_WAITING_EVENTS = 100;

export interface Event {
  /** An error name, such as `xyz.openbmc_project.State.Host.Error.SoftOffTimeout`. */
  message: string;
  severity: Infer<typeof Severity>;
  /** `CALLOUT_INVENTORY_PATH` names the part at fault. */
  data?: Record<string, string>;
}

/** Writes to the BMC's event log, in order, waiting for the logging service if need be. */
export class Events {
  readonly #waiting: Event[] = [];
  #sending = false;

  constructor(
    private readonly mapper: Mapper,
    private readonly log: Log,
    private readonly stopping: AbortSignal,
  ) {}

  record(event: Event): void {
    this.#waiting.push(event);
    if (this.#waiting.length > MAX_WAITING_EVENTS) {
      this.log.warn({ event: this.#waiting.shift() }, 'Event dropped: the event log is away');
    }
    if (!this.#sending) void this.#sendAll();
  }

  async #sendAll(): Promise<void> {
    this.#sending = true;
    for (let event = this.#waiting.shift(); event; event = this.#waiting.shift()) {
      try {
        await this.mapper.until(() => this.#send(event), this.stopping);
      } catch (error) {
        if (this.stopping.aborted) break;
        this.log.warn({ event, err: error }, 'The event log refused an event');
      }
    }
    this.#sending = false;
  }

  /** False if there was nobody to take it. */
  async #send({ message, severity, data }: Event): Promise<boolean> {
    try {
      await this.mapper.client(LoggingCreate, LOGGING_PATH).call('Create', {
        Message: message,
        Severity: severity,
        AdditionalData: { ...data, _PID: String(process.pid) },
      });
      return true;
    } catch (error) {
      if (isAbsent(error) || StandardError.NoReply.is(error)) return false;
      throw error;
    }
  }
}
