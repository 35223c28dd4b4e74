import { MAPPER_SERVICE } from '@pilotlight/bus';
import { Association, LegacyAssociation, type Link } from '@pilotlight/interfaces/association';
import { Answers } from './answers.ts';
import { Associations, type Declaration } from './associations.ts';
import { ObjectIndex } from './object-index.ts';
import { Queries } from './queries.ts';

const ASSOCIATION_INTERFACES = [Association.name, LegacyAssociation.name];

/** All that the mapper knows: the index and the associations, each kept true to the other. */
export class Catalogue {
  readonly #index = new ObjectIndex((path) => this.#cameOrWent.add(path));
  readonly #associations = new Associations({
    exists: (path) => this.#isOthersObject(path),
    onChange: (path) => this.#changedAssociations.add(path),
  });
  readonly #cameOrWent = new Set<string>();
  readonly #changedAssociations = new Set<string>();

  readonly answers = new Answers();
  readonly queries = new Queries(this.#index, (path) => this.endpointsOf(path));

  /** `publish` is told each association object that came, changed or went. */
  constructor(private readonly publish: (associationPath: string, exists: boolean) => void) {}

  endpointsOf(associationPath: string): string[] {
    return this.#associations.endpointsOf(associationPath);
  }

  sizeOf(service: string): number {
    return this.#index.sizeOf(service);
  }

  setInterfaces(service: string, path: string, interfaces: readonly string[]): void {
    this.#index.set(service, path, interfaces);
    this.#settle();
  }

  addInterfaces(service: string, path: string, interfaces: readonly string[]): void {
    this.#index.add(service, path, interfaces);
    this.#settle();
  }

  removeInterfaces(service: string, path: string, interfaces: readonly string[]): void {
    for (const interfaceName of interfaces) {
      this.#associations.declare({ service, path, interfaceName }, []);
    }
    this.#index.remove(service, path, interfaces);
    this.#settle();
  }

  declare(declaration: Declaration, links: readonly Link[]): void {
    this.#associations.declare(declaration, links);
    this.#settle();
  }

  removeService(service: string): void {
    this.#associations.removeService(service);
    this.#index.removeService(service);
    this.#settle();
  }

  /** The association objects below an endpoint must not be what keeps it in existence. */
  #isOthersObject(path: string): boolean {
    const holdings = this.#index.nodeAt(path)?.holdings ?? [];
    return holdings.some(({ offer }) => offer.service !== MAPPER_SERVICE);
  }

  /** Follows every change. */
  #settle(): void {
    this.answers.forget();
    for (const path of this.#cameOrWent) this.#associations.recheck(path);

    for (const path of this.#changedAssociations) {
      const exists = this.#associations.has(path);
      if (exists) this.#index.add(MAPPER_SERVICE, path, ASSOCIATION_INTERFACES);
      else this.#index.remove(MAPPER_SERVICE, path, ASSOCIATION_INTERFACES);
      this.publish(path, exists);
    }
    this.#changedAssociations.clear();
    this.#cameOrWent.clear();
  }
}
