import { ConfigError, ConfigFile } from '@pilotlight/service/config';
import { cases } from '@pilotlight/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { INTERFACES, KINDS } from '../src/catalog.ts';
import { readInventoryConfig } from '../src/config.ts';
import { busValues } from '../src/facts.ts';

const parse = (text: string) => readInventoryConfig(new ConfigFile('parts.yaml', text));

test('keys and choices may be in any case, and unknown keys warn', () => {
  const { value, warnings } = parse(
    '/a/b:\n  KIND: drive\n  type: ssd\n  present: "no"\n  Colour: red\nc:',
  );

  expect(value.parts).toEqual({
    '/a/b': {
      'xyz.openbmc_project.Inventory.Item.Drive': { Type: 'SSD' },
      'xyz.openbmc_project.Inventory.Item': { Present: false },
    },
    '/c': {},
  });
  expect(warnings.map(String)).toEqual(['parts.yaml:5: /a/b.Colour: unknown key, ignored']);
});

test.each([
  ['a:\n  SerialNumber: 0012', '2: a.SerialNumber: expected text; in a file, put it in quotes'],
  ['a:\n  kind: Fan\n  CoreCount: 2', '3: a.CoreCount: a part of this kind has no such property'],
  [
    'a:\n  kind: Cpu\n  CoreCount: 70000',
    '3: a.CoreCount: expected a whole number from 0 to 65535',
  ],
  ['a:\n  kind: Cpu\n  Characteristics: [Fast]', '3: a.Characteristics: '],
  ['a:\n  kind: Toaster', '2: a.kind: '],
  ['a-b: {}', '1: a-b: a path is letters, digits and _'],
  ['a: {}\n/a: {}', '2: /a: this part is listed twice'],
  ['a:\n  fru: {id: 1}\nb:\n  fru: {id: 1}', '4: b.fru.id: /a has this id too'],
  ['a:\n  fru: {id: 1, board: c}', '2: a.fru.board: there is no part /c'],
])('%j is an error that names file, line and key', (text, message) => {
  expect(() => parse(text)).toThrow(`parts.yaml:${message}`);
});

test('any file is refused, or gives values that the bus can carry', () => {
  const names = [...INTERFACES.values()].flatMap((declared) => [...declared.properties.keys()]);
  const key = fc.constantFrom(...names, 'fru', 'presence', '__proto__');
  const value = fc.oneof(fc.nat(), fc.string(), fc.jsonValue({ maxDepth: 1 }));
  const path = fc.oneof(fc.constant('a'), fc.string());

  fc.assert(
    fc.property(
      path,
      fc.constantFrom(...Object.keys(KINDS)),
      key,
      value,
      (part, kind, name, given) => {
        try {
          const { parts } = parse(JSON.stringify({ [part]: { kind, [name]: given } })).value;
          for (const [owner, values] of Object.values(parts).flatMap(Object.entries)) {
            const shown = busValues(INTERFACES.get(owner), values)[name];
            const signature = INTERFACES.get(owner).properties.get(name)?.signature ?? '';
            const type = { s: 'string', b: 'boolean', t: 'bigint', q: 'number', u: 'number' }[
              signature
            ];
            if (type && shown !== undefined) expect(typeof shown).toBe(type);
          }
        } catch (error) {
          if (!(error instanceof ConfigError)) throw error;
        }
      },
    ),
    cases(400),
  );
});
