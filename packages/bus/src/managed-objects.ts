import type { RawCall } from './connection.ts';
import { BusError } from './errors.ts';
import { ObjectManager } from './standard.ts';
import type { Variant } from './variant.ts';
import { arrayEnd, decodeValues, Reader } from './wire/decoder.ts';
import type { Message } from './wire/message.ts';
import { STRUCT_ALIGNMENT } from './wire/signature.ts';

/** With more than this to read from a service, its object manager is asked for all at once. */
export const MAX_SINGLE_READS = 16;

/** By interface, then property. */
export type InterfaceMap = Record<string, Record<string, Variant>>;

/** Decodes one object, each time that it is asked. */
export type ManagedObjects = (path: string) => InterfaceMap | undefined;

const INTERFACES = 'a{sa{sv}}';

export const getManagedObjects = (destination: string, path: string): RawCall => ({
  destination,
  path,
  interface: ObjectManager.name,
  member: 'GetManagedObjects',
});

/**
 * The objects in a reply to that call; undefined for any other reply. A thousand of them, decoded
 * at once, would outlive the young generation and cost more to collect than to read.
 */
export function managedObjectsIn(reply: Message | BusError): ManagedObjects | undefined {
  if (reply instanceof BusError || reply.signature !== `a{o${INTERFACES}}`) return undefined;

  const reader = reply.bodyReader();
  const positions = new Map<string, number>();

  for (const end = arrayEnd(reader, STRUCT_ALIGNMENT); reader.position < end; ) {
    reader.take(STRUCT_ALIGNMENT, 0);
    positions.set(reader.text(reader.uint32()), reader.position);
    reader.position = arrayEnd(reader, STRUCT_ALIGNMENT);
  }

  return (path) => {
    const position = positions.get(path);
    if (position === undefined) return undefined;

    const at = new Reader(reader.buffer, reader.littleEndian, position);
    return decodeValues(at, INTERFACES)[0] as InterfaceMap;
  };
}
