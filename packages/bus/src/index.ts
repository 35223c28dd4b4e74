/// <reference path="./wire/dbus-next.d.ts" />

export { Bus, type BusOptions, NameTaken, type SignalOrigin } from './bus.ts';
export type { CallOptions, Client } from './client.ts';
export type { RawCall } from './connection.ts';
export * from './errors.ts';
export * from './interface.ts';
export { type ErrorReporter, guarded, Listeners, type Unsubscribe } from './listeners.ts';
export * from './managed-objects.ts';
export * from './mapper/interface.ts';
export { type Followed, type InterfaceFilter, Mapper } from './mapper/mapper.ts';
export type { Mirror, MirrorChange } from './mapper/mirror.ts';
export type { NameDirectory, OwnerChange } from './names.ts';
export * from './parse-introspection.ts';
export * from './paths.ts';
export {
  type Caller,
  type Implementation,
  implement,
  type MaybePromise,
  type Served,
  type ServedInterface,
} from './server/served.ts';
export * from './standard.ts';
export type { SignalFilter } from './subscriptions.ts';
export {
  asDictionary,
  type EnumType,
  type Fields,
  fromVariant,
  type Infer,
  type InferFields,
  type Type,
  t,
  toVariant,
} from './types.ts';
export { Variant } from './variant.ts';
export { constant } from './wire/constant.ts';
export type { Message } from './wire/message.ts';
export { type BasicCode, parseSignature, type TypeNode } from './wire/signature.ts';
export { addressOfSocket, SYSTEM_BUS_ADDRESS, socketPathOf } from './wire/socket.ts';
