// IPMI 2.0, section 13.31: the three values of an RMCP+ login that are keyed with the password.

import { createHmac } from 'node:crypto';
import { InvalidArgument } from '@pilotlight/interfaces/errors';
import type { RakpExchange } from '@pilotlight/interfaces/users';

const BLOCK_BYTES = 16;

function idBytes(id: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32LE(id);
  return bytes;
}

function keyed(password: string, exchange: RakpExchange, ...fields: Buffer[]): Buffer {
  const { digest, requestedRole, name, consoleRandom, bmcRandom, guid } = exchange;
  // With the lengths fixed, no request for one of the three values can yield another.
  if ([consoleRandom, bmcRandom, guid].some(({ length }) => length !== BLOCK_BYTES)) {
    throw InvalidArgument(`The random numbers and the GUID must have ${BLOCK_BYTES} bytes`);
  }

  const user = [Buffer.of(requestedRole, name.length), Buffer.from(name)];
  return createHmac(digest, password)
    .update(Buffer.concat([...fields, ...user]))
    .digest();
}

/** Message 2: the BMC shows that it knows the password. */
export function bmcCode(password: string, exchange: RakpExchange): Buffer {
  const { consoleId, bmcId, consoleRandom, bmcRandom, guid } = exchange;
  const ids = [idBytes(consoleId), idBytes(bmcId)];
  return keyed(password, exchange, ...ids, consoleRandom, bmcRandom, guid);
}

/** Message 3: the client shows that it does. */
export const consoleCode = (password: string, exchange: RakpExchange): Buffer =>
  keyed(password, exchange, exchange.bmcRandom, idBytes(exchange.consoleId));

/** The session integrity key. There is no BMC key (Kg), so the password stands in for it. */
export const sessionKey = (password: string, exchange: RakpExchange): Buffer =>
  keyed(password, exchange, exchange.consoleRandom, exchange.bmcRandom);
