/** Each moves much of the list, so after more than these it is cheaper to sort anew. */
const MAX_EDITS = 64;

/** Things with paths, listed in the order of those. A few changes between listings cost no sort. */
export class SortedSet<T extends { readonly path: string }> {
  readonly #members = new Set<T>();
  #sorted: T[] | undefined;
  #edits = 0;

  /** Valid until the next change. */
  list(): readonly T[] {
    this.#sorted ??= [...this.#members].sort((a, b) => (a.path < b.path ? -1 : 1));
    this.#edits = 0;
    return this.#sorted;
  }

  /** It must be new, and so must its path. */
  add(member: T): void {
    this.#members.add(member);
    const sorted = this.#toEdit();
    sorted?.splice(placeOf(member.path, sorted), 0, member);
  }

  delete(member: T): void {
    const sorted = this.#members.delete(member) ? this.#toEdit() : undefined;
    sorted?.splice(placeOf(member.path, sorted), 1);
  }

  #toEdit(): T[] | undefined {
    if (++this.#edits > MAX_EDITS) this.#sorted = undefined;
    return this.#sorted;
  }
}

/** A binary search for the first that does not sort before `path`. */
function placeOf(path: string, sorted: readonly { readonly path: string }[]): number {
  let [low, high] = [0, sorted.length];

  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((sorted[middle]?.path ?? path) < path) low = middle + 1;
    else high = middle;
  }
  return low;
}
