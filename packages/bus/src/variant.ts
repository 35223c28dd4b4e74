/** A value that carries its own signature: D-Bus type `v`. */
export class Variant<T = unknown> {
  constructor(
    readonly signature: string,
    readonly value: T,
  ) {}
}
