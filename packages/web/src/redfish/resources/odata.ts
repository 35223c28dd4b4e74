// The documents that describe the service: DSP0266, "OData conformance".

import { readFile } from 'node:fs/promises';
import { assetPath } from '@pilotlight/service';
import type { Reply, Route } from '../../http/route.ts';
import { JSON_HEADERS, json, negotiate } from '../protocol/replies.ts';
import type { Resource } from '../protocol/resource.ts';
import { namespaceOf, PUBLISHED_SCHEMAS, type ResourceType } from '../protocol/schemas.ts';
import { ROOT, SESSIONS } from '../uris.ts';
import { TOP_LEVEL } from './root.ts';

const OEM_SCHEMA = 'Pilotlight_v1.xml';
const OEM_SCHEMA_URI = `${ROOT}/schema/${OEM_SCHEMA}`;
const XML = 'application/xml';

/** Schemas that are used inside resources and events. */
const EMBEDDED = ['Event', 'Message', 'Settings'] as const;

function reference(uri: string, includes: string[]): string {
  const lines = includes.map((include) => `    <edmx:Include ${include}/>\n`);
  return `  <edmx:Reference Uri="${uri}">\n${lines.join('')}  </edmx:Reference>\n`;
}

function metadata(resources: readonly Resource[]): string {
  const types = new Set<ResourceType>([...EMBEDDED, ...resources.map(({ type }) => type)]);
  const named = (...names: string[]): string[] =>
    [...new Set(names)].map((name) => `Namespace="${name}"`);

  const references = [
    ...[...types]
      .sort()
      .map((type) =>
        reference(`${PUBLISHED_SCHEMAS}/${type}_v1.xml`, named(type, namespaceOf(type))),
      ),
    reference(`${PUBLISHED_SCHEMAS}/Resource_v1.xml`, named('Resource', 'Resource.v1_0_0')),
    reference(`${PUBLISHED_SCHEMAS}/RedfishExtensions_v1.xml`, [
      'Namespace="RedfishExtensions.v1_0_0" Alias="Redfish"',
    ]),
    reference(OEM_SCHEMA_URI, named('Pilotlight', 'Pilotlight.v1_0_0')),
  ];

  return `<?xml version="1.0" encoding="UTF-8"?>
<edmx:Edmx xmlns:edmx="http://docs.oasis-open.org/odata/ns/edmx" Version="4.0">
${references.join('')}  <edmx:DataServices>
    <Schema xmlns="http://docs.oasis-open.org/odata/ns/edm" Namespace="Service">
      <EntityContainer Name="Service" Extends="${namespaceOf('ServiceRoot')}.ServiceContainer"/>
    </Schema>
  </edmx:DataServices>
</edmx:Edmx>
`;
}

const SERVICE_DOCUMENT = {
  '@odata.context': `${ROOT}/$metadata`,
  value: Object.entries({ Service: `${ROOT}/`, ...TOP_LEVEL, Sessions: SESSIONS }).map(
    ([name, url]) => ({ name, kind: 'Singleton', url }),
  ),
};

const xml = (body: string): Reply => ({
  headers: { ...JSON_HEADERS, 'content-type': `${XML}; charset=utf-8` },
  body,
});

export function odataRoutes(resources: readonly Resource[]): Route[] {
  const open = (path: string, make: () => Reply | Promise<Reply>, mediaType?: string): Route => ({
    method: 'GET',
    path,
    role: 'Anyone',
    async handle(call) {
      negotiate(call, mediaType);
      const reply = await make();
      return { ...reply, headers: { ...reply.headers, allow: 'GET, HEAD' } };
    },
  });

  return [
    open('/redfish', () => json({ v1: `${ROOT}/` })),
    open(`${ROOT}/odata`, () => json(SERVICE_DOCUMENT)),
    open(`${ROOT}/$metadata`, () => xml(metadata(resources)), XML),
    open(
      OEM_SCHEMA_URI,
      async () => xml(await readFile(assetPath('web', OEM_SCHEMA), 'utf8')),
      XML,
    ),
  ];
}
