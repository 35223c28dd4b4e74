// RFC 5280, section 4.1.

import { generateKeyPairSync, randomBytes, sign, X509Certificate } from 'node:crypto';
import { isIPv4 } from 'node:net';
import { der } from './der.ts';
import type { KeyPair } from './identity.ts';

const Oid = {
  commonName: '2.5.4.3',
  organization: '2.5.4.10',
  subjectAltName: '2.5.29.17',
  basicConstraints: '2.5.29.19',
  extendedKeyUsage: '2.5.29.37',
  serverAuth: '1.3.6.1.5.5.7.3.1',
  ecdsaWithSha256: '1.2.840.10045.4.3.2',
};

const VERSION_3 = Buffer.from([2]);
const GeneralName = { dns: 2, ip: 7 };
const IPV6_LOOPBACK = Buffer.from('1'.padStart(32, '0'), 'hex');
const HOST_NAME = /^[a-z0-9]([a-z0-9.-]{0,62}[a-z0-9])?$/i;

/** A BMC's clock may be anywhere at first start, so the dates do not depend on it. */
const VALIDITY = der.sequence(der.utcTime('700101000000Z'), der.generalizedTime('99991231235959Z'));

const attribute = (oid: string, text: string): Buffer =>
  der.set(der.sequence(der.oid(oid), der.utf8String(text)));

const extension = (oid: string, value: Buffer, isCritical = false): Buffer =>
  der.sequence(der.oid(oid), ...(isCritical ? [der.true] : []), der.octetString(value));

const generalName = (host: string): Buffer =>
  isIPv4(host)
    ? der.implicit(GeneralName.ip, Buffer.from(host.split('.').map(Number)))
    : der.implicit(GeneralName.dns, Buffer.from(host));

/** A P-256 certificate for loopback and for these host names and IPv4 addresses. */
export function selfSigned(hosts: readonly string[]): KeyPair {
  const { publicKey, privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const usable = hosts.filter((host) => HOST_NAME.test(host) && host !== '0.0.0.0');
  const names = [...new Set([...usable, 'localhost', '127.0.0.1'])];

  const algorithm = der.sequence(der.oid(Oid.ecdsaWithSha256));
  const subject = der.sequence(
    attribute(Oid.organization, 'Pilotlight'),
    attribute(Oid.commonName, names[0] ?? ''),
  );
  const altNames = [...names.map(generalName), der.implicit(GeneralName.ip, IPV6_LOOPBACK)];
  const extensions = der.sequence(
    extension(Oid.basicConstraints, der.sequence(), true),
    extension(Oid.extendedKeyUsage, der.sequence(der.oid(Oid.serverAuth))),
    extension(Oid.subjectAltName, der.sequence(...altNames)),
  );

  const signed = der.sequence(
    der.explicit(0, der.integer(VERSION_3)),
    der.integer(Buffer.concat([Buffer.from([1]), randomBytes(15)])),
    algorithm,
    subject,
    VALIDITY,
    subject,
    publicKey.export({ type: 'spki', format: 'der' }),
    der.explicit(3, extensions),
  );
  const signature = der.bitString(sign('sha256', signed, privateKey));

  return {
    certificate: new X509Certificate(der.sequence(signed, algorithm, signature)).toString(),
    key: privateKey.export({ type: 'pkcs8', format: 'pem' }).toString(),
  };
}
