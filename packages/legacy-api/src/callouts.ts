import { Listeners, type Mirror } from '@pilotlight/bus';
import { AssociationDefinitions } from '@pilotlight/interfaces/association';

/** The parts that an event blames. A resolved event blames none. */
export function calloutsOf(events: Mirror, entry: string): string[] {
  const links = events.get(entry, AssociationDefinitions)?.Associations ?? [];
  return links.filter(({ forward }) => forward === 'callout').map(({ endpoint }) => endpoint);
}

/** Which events blame each part. The mapper's `fault` associations say so too, a moment later. */
export class Callouts {
  /** Tells the path of a part whose events have changed. */
  readonly changes: Listeners<string>;
  readonly #byEntry = new Map<string, string[]>();

  constructor(events: Mirror, report: (error: unknown) => void) {
    this.changes = new Listeners(report);

    const note = (entry: string): void => {
      const before = this.#byEntry.get(entry) ?? [];
      const now = calloutsOf(events, entry);
      if (now.length > 0) this.#byEntry.set(entry, now);
      else this.#byEntry.delete(entry);
      for (const part of new Set([...before, ...now])) this.changes.emit(part);
    };

    events.onChange(({ path }) => note(path));
    for (const entry of events.paths(AssociationDefinitions)) note(entry);
  }

  isBlamed(part: string): boolean {
    for (const parts of this.#byEntry.values()) if (parts.includes(part)) return true;
    return false;
  }

  entriesBlaming(part: string): string[] {
    return [...this.#byEntry].filter(([, parts]) => parts.includes(part)).map(([entry]) => entry);
  }
}
