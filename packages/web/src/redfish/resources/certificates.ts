import { X509Certificate } from 'node:crypto';
import * as z from 'zod/mini';
import { objectionTo } from '../../tls/identity.ts';
import type { Redfish } from '../context.ts';
import { badParameter, reference } from '../protocol/body.ts';
import {
  action,
  collection,
  dateTime,
  type Json,
  link,
  operation,
  type Resource,
} from '../protocol/resource.ts';
import { CERTIFICATE_SERVICE, CERTIFICATES } from '../uris.ts';

const REPLACE = 'CertificateService.ReplaceCertificate';
const LOCATIONS = `${CERTIFICATE_SERVICE}/CertificateLocations`;
const CERTIFICATE = `${CERTIFICATES}/1`;
const TYPES = ['PEM', 'PEMchain'] as const;

const NAME_PARTS = {
  CN: 'CommonName',
  O: 'Organization',
  OU: 'OrganizationalUnit',
  L: 'City',
  ST: 'State',
  C: 'Country',
};

/** RFC 7468. A block has no dash inside, unless it is encrypted in OpenSSL's old way. */
const PEM_BLOCK = /-----BEGIN ([A-Z ]+)-----[^-]+-----END \1-----/g;

function blocksIn(pem: string, label: string): string[] {
  return [...pem.matchAll(PEM_BLOCK)]
    .filter(([, found = '']) => found.endsWith(label) && !found.startsWith('ENCRYPTED'))
    .map(([block]) => `${block.replaceAll('\r', '')}\n`);
}

function identifier(name = ''): Json {
  const parts = new Map(name.split('\n').map((line) => line.split(/=(.*)/) as [string, string]));
  return Object.fromEntries(Object.entries(NAME_PARTS).map(([key, as]) => [as, parts.get(key)]));
}

function describe(pem: string): Json {
  const certificate = new X509Certificate(pem);
  return {
    Id: '1',
    Name: 'HTTPS Certificate',
    CertificateString: pem,
    CertificateType: blocksIn(pem, 'CERTIFICATE').length > 1 ? 'PEMchain' : 'PEM',
    Subject: identifier(certificate.subject),
    Issuer: identifier(certificate.issuer),
    ValidNotBefore: dateTime(Date.parse(certificate.validFrom)),
    ValidNotAfter: dateTime(Date.parse(certificate.validTo)),
    Fingerprint: certificate.fingerprint256,
    FingerprintHashAlgorithm: 'TPM_ALG_SHA256',
  };
}

export function certificates({ https }: Redfish): Resource[] {
  const replace = operation({
    role: 'Administrator',
    body: z.strictObject({
      CertificateString: z.string(),
      CertificateType: z.enum(TYPES),
      CertificateUri: reference,
    }),
    async run({ CertificateString: pem, CertificateUri }) {
      if (CertificateUri !== CERTIFICATE) {
        throw badParameter(REPLACE, 'CertificateUri', `The only certificate is ${CERTIFICATE}`);
      }

      const certificate = blocksIn(pem, 'CERTIFICATE').join('');
      const keyPair = { certificate, key: blocksIn(pem, 'PRIVATE KEY')[0] ?? '' };
      const objection = objectionTo(keyPair);
      if (objection) throw badParameter(REPLACE, 'CertificateString', `Not usable: ${objection}`);
      await https.replaceKeyPair(keyPair);
    },
  });

  return [
    {
      path: CERTIFICATE_SERVICE,
      type: 'CertificateService',
      role: 'ReadOnly',
      read: () => ({
        Id: 'CertificateService',
        Name: 'Certificate Service',
        CertificateLocations: link(LOCATIONS),
        Actions: action(CERTIFICATE_SERVICE, REPLACE, { CertificateType: TYPES }),
      }),
      actions: { [REPLACE]: replace },
    },
    {
      path: LOCATIONS,
      type: 'CertificateLocations',
      role: 'ReadOnly',
      read: () => ({
        Id: 'CertificateLocations',
        Name: 'Certificate Locations',
        Links: { Certificates: [link(CERTIFICATE)] },
      }),
    },
    collection(CERTIFICATES, 'Certificate', 'HTTPS Certificates', () => ['1']),
    {
      path: CERTIFICATE,
      type: 'Certificate',
      role: 'ReadOnly',
      read: () => describe(https.certificate()),
    },
  ];
}
