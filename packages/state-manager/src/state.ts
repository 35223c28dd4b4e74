import { type ErrorReporter, type Infer, Listeners, type Unsubscribe } from '@pilotlight/bus';
import {
  ChassisTransition,
  HostState,
  HostTransition,
  OsStatus,
  PowerState,
  ProgressStage,
  RestartCause,
} from '@pilotlight/interfaces/state';
import { StoredTime } from '@pilotlight/service/stored-time';
import * as z from 'zod';
import { STEPS, TARGETS } from './targets.ts';

const DEFAULT_BOOT_ATTEMPTS = 3;

export type Cause = Infer<typeof RestartCause>;

const Job = z.object({
  target: z.enum(TARGETS),
  cause: z.enum(RestartCause.members),
  /** What remains to be done. */
  steps: z.array(z.enum(STEPS)).readonly(),
});

export type Job = z.infer<typeof Job>;

/** All that is known beyond what the lines say. It is saved, so that a restart loses none of it. */
export const Facts = z.object({
  host: z.enum(HostState.members),
  chassis: z.enum(PowerState.members),
  requestedHost: z.enum(HostTransition.members),
  requestedChassis: z.enum(ChassisTransition.members),
  cause: z.enum(RestartCause.members),
  powerChangedAt: StoredTime,
  progress: z.enum(ProgressStage.members),
  progressChangedAt: StoredTime,
  os: z.enum(OsStatus.members),
  attemptsLeft: z.uint32(),
  attempts: z.uint32(),
  /** What the Restore policy goes back to. */
  wasOn: z.boolean(),
  jobs: z.array(Job).readonly(),
});

export type Facts = z.infer<typeof Facts>;

export const FIRST_FACTS: Facts = {
  host: 'Off',
  chassis: 'Off',
  requestedHost: 'Off',
  requestedChassis: 'Off',
  cause: 'Unknown',
  powerChangedAt: 0,
  progress: 'Unspecified',
  progressChangedAt: 0,
  os: 'Inactive',
  attemptsLeft: DEFAULT_BOOT_ATTEMPTS,
  attempts: DEFAULT_BOOT_ATTEMPTS,
  wasOn: false,
  jobs: [],
};

/** Facts of the moment, which mean nothing after a restart. */
interface Activity {
  isReadable: boolean;
  waitingFor: string;
  lastFailure: string;
}

export type Values = Facts & Activity;

/** The one copy of the machine's state. The sequence changes it, and the bus objects show it. */
export class State {
  readonly #changes: Listeners<Partial<Values>>;
  #now: Values;

  constructor(facts: Facts, report: ErrorReporter) {
    this.#now = { ...facts, isReadable: true, waitingFor: '', lastFailure: '' };
    this.#changes = new Listeners(report);
  }

  get now(): Readonly<Values> {
    return this.#now;
  }

  set(changes: Partial<Values>): void {
    this.#now = { ...this.#now, ...changes };
    this.#changes.emit(changes);
  }

  /** The listener is given what was set, whether or not it differs. */
  onSet(listener: (changes: Partial<Values>) => unknown): Unsubscribe {
    return this.#changes.add(listener);
  }
}
