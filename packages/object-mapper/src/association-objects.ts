import { type Bus, implement, type Served } from '@pilotlight/bus';
import { Association, LegacyAssociation } from '@pilotlight/interfaces/association';

/** Serves the association objects, under today's interface and the old one. */
export class AssociationObjects {
  readonly #objects = new Map<string, Served<typeof Association>[]>();
  readonly #unannounced = new Set<string>();

  constructor(
    private readonly bus: Bus,
    private readonly endpointsOf: (path: string) => readonly string[],
  ) {}

  publish(path: string, exists: boolean): void {
    if (!exists) {
      this.#objects.delete(path);
      this.bus.remove(path, Association, LegacyAssociation);
    } else if (this.#objects.has(path)) {
      // A thousand sensors that join one chassis make a few signals, not a thousand long ones.
      if (this.#unannounced.size === 0) queueMicrotask(() => this.#announce());
      this.#unannounced.add(path);
    } else {
      const values = { endpoints: () => this.endpointsOf(path) };
      const served = [implement(Association, { values }), implement(LegacyAssociation, { values })];
      this.#objects.set(path, served);
      this.bus.add(path, ...served);
    }
  }

  #announce(): void {
    for (const path of this.#unannounced) {
      const endpoints = this.endpointsOf(path);
      for (const served of this.#objects.get(path) ?? []) served.update({ endpoints });
    }
    this.#unannounced.clear();
  }
}
