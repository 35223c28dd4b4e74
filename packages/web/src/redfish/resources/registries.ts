import { type Definition, REGISTRY_LIST, type RegistryName } from '../protocol/registries.ts';
import { collection, type Json, keysOf, type Resource } from '../protocol/resource.ts';
import { REGISTRIES } from '../uris.ts';

function describe([severity, text, resolution = 'None.']: Definition): Json {
  const count = new Set(text.match(/%\d/g)).size;
  return {
    Description: text,
    Message: text,
    Severity: severity,
    MessageSeverity: severity,
    NumberOfArgs: count,
    ParamTypes: Array(count).fill('string'),
    Resolution: resolution,
  };
}

function registry(name: RegistryName): Resource[] {
  const { version, owner, messages } = REGISTRY_LIST[name];
  const file = `${REGISTRIES}/${name}`;
  const content = `${file}/${name}`;

  return [
    {
      path: file,
      type: 'MessageRegistryFile',
      role: 'ReadOnly',
      read: () => ({
        Id: name,
        Name: `${name} Message Registry File`,
        Registry: `${name}.${version}`,
        Languages: ['en'],
        Location: [{ Language: 'en', Uri: content }],
      }),
    },
    {
      path: content,
      type: 'MessageRegistry',
      role: 'ReadOnly',
      read: () => ({
        '@odata.id': undefined,
        Id: `${name}.${version}.0`,
        Name: `${name} Message Registry`,
        Description: 'The messages of this registry that Pilotlight sends, as it words them.',
        Language: 'en',
        OwningEntity: owner,
        RegistryPrefix: name,
        RegistryVersion: `${version}.0`,
        Messages: Object.fromEntries(
          Object.entries<Definition>(messages).map(([key, entry]) => [key, describe(entry)]),
        ),
      }),
    },
  ];
}

export const registries = (): Resource[] => [
  collection(REGISTRIES, 'MessageRegistryFile', 'Registries', () => keysOf(REGISTRY_LIST)),
  ...keysOf(REGISTRY_LIST).flatMap(registry),
];
