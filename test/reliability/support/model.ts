// What the machine must look like, given the writes that it has acknowledged.

import { isDeepStrictEqual } from 'node:util';
import { PASSWORD } from '@pilotlight/testing';
import fc from 'fast-check';
import { expect } from 'vitest';
import { ACCOUNTS } from '../../redfish/support.ts';
import { type Doors, FACTS, GUEST } from './doors.ts';

/** Far below the log's cap, so that no entry is ever dropped to make room. */
const MOST_EVENTS = 8;

export const FIRST_VALUES = {
  power: 'Off',
  boot: 'Disk',
  policy: 'AlwaysOff',
  identify: false,
  cap: 500,
  tag: 'tag-0000',
  role: 'priv-user',
};

const VALUES = {
  ...Object.fromEntries(
    Object.entries(FACTS).map(([fact, values]) => [fact, fc.constantFrom(...Object.keys(values))]),
  ),
  identify: fc.boolean(),
  cap: fc.integer({ min: 1, max: 0xffff }),
  tag: fc.stringMatching(/^tag-[a-z0-9]{4}$/),
  addEvent: fc.constant(undefined),
  deleteEvent: fc.nat(),
};

export interface Write {
  door: string;
  fact: string;
  value: unknown;
}

export const anyWrite = ({ doors }: Doors): fc.Arbitrary<Write> =>
  fc.oneof(
    ...Object.entries(doors).flatMap(([door, { write }]) =>
      Object.keys(write).map((fact) => VALUES[fact].map((value) => ({ door, fact, value }))),
    ),
  );

export class Model {
  /** More than one value is possible after a write that was not acknowledged. */
  readonly #possible = new Map(Object.entries(FIRST_VALUES).map(([fact, one]) => [fact, [one]]));
  readonly #keptEvents = new Set<number>();
  readonly #deletedEvents = new Set<number>();
  #isPowerMoving = false;

  /** Gives a new BMC the first values. */
  static async prepare(doors: Doors): Promise<Model> {
    const account = { UserName: GUEST, Password: PASSWORD, RoleId: 'ReadOnly' };
    expect((await doors.admin().post(ACCOUNTS, account)).status).toBe(201);
    for (const [fact, value] of Object.entries(FIRST_VALUES)) {
      await doors.doors.redfish.write[fact](value);
    }
    return new Model(doors);
  }

  constructor(private readonly doors: Doors) {}

  /** Rejects if the door did not acknowledge the write, which may or may not have been made. */
  async write({ door, fact, value }: Write): Promise<void> {
    const { write } = this.doors.doors[door];
    const ids = [...this.#keptEvents];

    if (fact === 'addEvent' && ids.length < MOST_EVENTS) {
      const id = Number(await write.addEvent(undefined));
      expect([...ids, ...this.#deletedEvents], 'the ids used before').not.toContain(id);
      this.#keptEvents.add(id);
    } else if (fact.endsWith('Event')) {
      const id = ids[Number(value ?? 0) % ids.length];
      if (!this.#keptEvents.delete(id)) return;
      await write.deleteEvent(id);
      this.#deletedEvents.add(id);
    } else {
      this.#isPowerMoving ||= fact === 'power';
      this.#possible.get(fact).push(value);
      await write[fact](value);
      this.#possible.set(fact, [value]);
    }
  }

  async #read(names: string[]) {
    const views = await Promise.all(names.map((name) => this.doors.doors[name].read()));
    return Object.fromEntries(names.map((name, index) => [name, views[index]]));
  }

  #isPossible(fact: string, value): boolean {
    if (fact !== 'events') return this.#possible.get(fact).includes(value);
    const hasAll = [...this.#keptEvents].every((id) => value.includes(id));
    return hasAll && !value.some((id) => this.#deletedEvents.has(id));
  }

  /** What the doors say that cannot be true. Power takes a moment, so it may still be on its way. */
  #lies(views): string[] {
    return Object.entries(views).flatMap(([door, view]) =>
      Object.entries(view)
        .filter(([fact, value]) => value !== undefined && !this.#isPossible(fact, value))
        .filter(([fact]) => fact !== 'power' || !this.#isPowerMoving)
        .map(([fact, value]) => {
          const truth = fact === 'events' ? this.#keptEvents : this.#possible.get(fact);
          return `${door} says ${fact} is ${JSON.stringify(value)}, not ${[...truth]}`;
        }),
    );
  }

  /** The facts on which the doors are not yet at one, each with what they say. */
  #disagreements(views): string[] {
    return Object.entries(views.rest).flatMap(([fact, value]) => {
      const said = Object.values(views).flatMap((view) => (fact in view ? [view[fact]] : []));
      const isAgreed =
        value !== undefined &&
        this.#isPossible(fact, value) &&
        said.every((other) => isDeepStrictEqual(other, value));
      return isAgreed ? [] : `${fact}: ${JSON.stringify(said)}`;
    });
  }

  /** While a service is away a door may fail to answer, but must say nothing false. */
  async expectNoLies(names: string[]): Promise<void> {
    expect(this.#lies(await this.#read(names))).toEqual([]);
  }

  /** Unless the BMC is still recovering or the power is moving, the first look must do. */
  async expectAgreement({ isRecovering = false } = {}): Promise<void> {
    const lies: string[] = [];
    let views: Record<string, Record<string, unknown>> = {};
    const look = async () => {
      views = await this.#read(Object.keys(this.doors.doors));
      lies.push(...this.#lies(views));
      return lies.length > 0 ? [] : this.#disagreements(views);
    };

    if (isRecovering || this.#isPowerMoving) await expect.poll(look).toEqual([]);
    else expect(await look()).toEqual([]);
    expect(lies).toEqual([]);

    this.#isPowerMoving = false;
    // A write that has been seen to be made is as good as acknowledged.
    for (const [fact, values] of this.#possible) {
      this.#possible.set(fact, values.slice(values.indexOf(views.rest[fact])));
    }
    for (const id of views.rest.events as number[]) this.#keptEvents.add(id);
  }
}
