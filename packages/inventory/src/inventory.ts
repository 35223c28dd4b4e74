import { isWithin, Listeners, ResourceNotFound } from '@pilotlight/bus';
import { InvalidArgument, TooManyResources } from '@pilotlight/interfaces/errors';
import { InventoryItem } from '@pilotlight/interfaces/inventory';
import type { Store } from '@pilotlight/service';
import { type FruConfig, type InventoryConfig, MAX_PARTS } from './config.ts';
import { type Facts, merge, mergeParts, type Parts } from './facts.ts';
import { contentOf, imageOf } from './fru-image.ts';
import { type FactsOf, news } from './fru-mapping.ts';

/** All that the inventory has been told. */
export interface Saved {
  parts: Parts;
  /** By FRU id: the bytes last written, in base64. */
  images: Record<string, string>;
}

const PULLED: Facts = { [InventoryItem.name]: { Present: false } };

/** The board's config, under what has been told since, under what the presence lines say. */
export class Inventory {
  /** Gives the path of each part that may have changed, come or gone. */
  readonly changes: Listeners<string>;

  #configured: Parts;
  readonly #firstImages = new Map<number, Buffer>();
  readonly #pulled = new Set<string>();

  constructor(
    readonly config: InventoryConfig,
    private readonly store: Store<Saved>,
    report: (error: unknown) => void,
  ) {
    this.#configured = config.parts;
    this.changes = new Listeners(report);
  }

  paths(): string[] {
    return Object.keys({ ...this.#configured, ...this.store.value.parts });
  }

  factsOf(path: string): Facts | undefined {
    if (!(path in this.#configured || path in this.store.value.parts)) return undefined;
    return merge(this.#told(this.store.value)(path), this.isPulled(path) ? PULLED : {});
  }

  /** A part goes with the one that it is on. */
  isPulled(path: string): boolean {
    return [...this.#pulled].some((pulled) => isWithin(path, pulled));
  }

  setPulled(path: string, isPulled: boolean): void {
    if (isPulled) this.#pulled.add(path);
    else this.#pulled.delete(path);
    this.#announce(this.paths().filter((other) => isWithin(other, path)));
  }

  /** Creates or merges, all or nothing. */
  async notify(told: Parts): Promise<void> {
    await this.store.update((saved) => {
      const parts = mergeParts(saved.parts, told);
      if (Object.keys({ ...this.#configured, ...parts }).length > MAX_PARTS) {
        throw TooManyResources(`The inventory holds at most ${MAX_PARTS} parts`);
      }
      return { ...saved, parts };
    });
    this.#announce(Object.keys(told));
  }

  async forget(root: string): Promise<void> {
    const paths = this.paths().filter((path) => isWithin(path, root));
    if (paths.length === 0) throw ResourceNotFound(`There is no part ${root}`);

    const ids = this.config.frus.filter(({ part }) => isWithin(part, root)).map(({ id }) => id);
    await this.store.update(({ parts, images }) => ({
      parts: Object.fromEntries(Object.entries(parts).filter(([path]) => !isWithin(path, root))),
      images: Object.fromEntries(
        Object.entries(images).filter(([id]) => !ids.includes(Number(id))),
      ),
    }));
    this.#announce(paths);
  }

  /** Gives a FRU its first image, whose values count as the board's own. It must be valid. */
  seedFru(fru: FruConfig, image: Buffer): void {
    const told = news(fru, contentOf(image) ?? {}, (path) => this.#configured[path] ?? {});
    this.#configured = mergeParts(this.#configured, told);
    this.#firstImages.set(fru.id, image);
  }

  readFru(fru: FruConfig, saved: Saved = this.store.value): Buffer {
    const stored = saved.images[fru.id];
    const written = stored ? Buffer.from(stored, 'base64') : this.#firstImages.get(fru.id);
    return imageOf(fru, written, this.#told(saved));
  }

  async writeFru(fru: FruConfig, offset: number, data: Buffer): Promise<void> {
    if (offset + data.length > fru.size) {
      throw InvalidArgument(`FRU ${fru.id} holds only ${fru.size} bytes`);
    }

    let told: Parts = {};
    await this.store.update((saved) => {
      const image = this.readFru(fru, saved);
      data.copy(image, offset);
      told = news(fru, contentOf(image) ?? {}, this.#told(saved));

      const images = { ...saved.images, [fru.id]: image.toString('base64') };
      return { parts: mergeParts(saved.parts, told), images };
    });
    this.#announce(Object.keys(told));
  }

  #told(saved: Saved): FactsOf {
    return (path) => merge(this.#configured[path], saved.parts[path]);
  }

  #announce(paths: readonly string[]): void {
    for (const path of paths) this.changes.emit(path);
  }
}
