import { SerialQueue } from '@pilotlight/service';
import { type Group, type LedState, ledStates, STATE_GROUPS } from './model.ts';

export interface GroupPorts {
  /** The groups that people have asserted, kept durably. */
  requested: {
    readonly value: readonly string[];
    update(change: (names: readonly string[]) => string[]): Promise<void>;
  };
  drive(states: Map<string, LedState>): Promise<void>;
  publish(group: string, isAsserted: boolean): void;
}

/**
 * Which groups are asserted. What people ask for is stored. What the machine's state and faults
 * ask for is found again at every start, so that a stale file cannot light an LED.
 */
export class LedGroups {
  readonly #implied = new Set<string>();
  readonly #requests = new SerialQueue();
  #groups: readonly Group[] = [];

  constructor(private readonly ports: GroupPorts) {}

  configure(groups: readonly Group[]): Promise<void> {
    this.#groups = groups;
    return this.#show();
  }

  /** A client's write. It overrides what the machine implies until that next changes. */
  request(name: string, isAsserted: boolean): Promise<void> {
    return this.#requests.run(async () => {
      if (this.#isAsserted(name) === isAsserted) return;

      if (!STATE_GROUPS.includes(name)) {
        await this.ports.requested.update((names) =>
          isAsserted ? [...names, name] : names.filter((other) => other !== name),
        );
      }
      await this.imply(name, isAsserted && STATE_GROUPS.includes(name));
    });
  }

  imply(name: string, isAsserted: boolean): Promise<void> {
    if (isAsserted) this.#implied.add(name);
    else this.#implied.delete(name);
    return this.#show();
  }

  #isAsserted(name: string): boolean {
    return this.#implied.has(name) || this.ports.requested.value.includes(name);
  }

  /** The LEDs go first, so that whoever sees a group change finds them changed too. */
  async #show(): Promise<void> {
    await this.ports.drive(ledStates(this.#groups, (name) => this.#isAsserted(name)));
    for (const { name } of this.#groups) this.ports.publish(name, this.#isAsserted(name));
  }
}
