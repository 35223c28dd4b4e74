import { join } from 'node:path';
import { tempDir } from '@pilotlight/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import * as z from 'zod';
import {
  ConfigError,
  ConfigFile,
  decodeText,
  loadConfig,
  parseEnvFile,
} from '../src/config/index.ts';

const Schema = z.object({
  name: z.string(),
  fans: z
    .array(
      z.object({
        rpm: z.number().max(9000),
        mode: z.enum(['On', 'Off']),
        quiet: z.boolean().default(false),
      }),
    )
    .default([]),
});

const TEXT = 'name: Zürich\nfans:\n  - rpm: 10\n    mode: On\n';
const VALUE = { name: 'Zürich', fans: [{ rpm: 10, mode: 'On', quiet: false }] };

const parse = (text) => new ConfigFile('f.yaml', text).parse(Schema);
const load = (content) => loadConfig(join(tempDir({ 'f.yaml': content }), 'f.yaml'), Schema);

describe('files as people save them', () => {
  test.each([
    ['a BOM', `\uFEFF${TEXT}`],
    ['CRLF', TEXT.replaceAll('\n', '\r\n')],
    ['CR', TEXT.replaceAll('\n', '\r')],
    ['UTF-16', Buffer.from(`\uFEFF${TEXT}`, 'utf16le')],
    ['UTF-16 without a BOM', Buffer.from(TEXT, 'utf16le')],
    ['UTF-16, big-endian', Buffer.from(`\uFEFF${TEXT}`, 'utf16le').swap16()],
    ['JSON with tabs', JSON.stringify(VALUE, null, '\t')],
    ['other letter case and quotes', 'NAME: "Zürich"\nFans: [{RPM: "10", mode: on, quiet: "No"}]'],
    [
      'a merge key',
      'name: Zürich\nfans:\n  - <<: {rpm: 10, mode: Off}\n    mode: On\n    quiet:\n',
    ],
  ])('%s', async (_, content) => {
    expect(await load(content)).toEqual({ value: VALUE, warnings: [] });
  });

  test('a legacy code page is refused rather than guessed', async () => {
    await expect(load(Buffer.from(`#\n${TEXT}`, 'latin1'))).rejects.toThrow(
      /f\.yaml:2: .*save it as UTF-8/,
    );
  });
});

describe('faults name the file, line and key', () => {
  test.each([
    [`${TEXT}  - mode: On\n    rpm: 9001\n`, /^f\.yaml:6: fans\[1\]\.rpm: .*9000/],
    [`${TEXT}  - rpm: 1\n`, /^f\.yaml:5: fans\[1\]\.mode: /],
    ['\nname: 1.10\n', /^f\.yaml:2: name: must be text: put it in quotes/],
    ['nmae: x\n', /^f\.yaml:1: name: is required\nf\.yaml:1: nmae: unknown key/],
    ['name: a\nname: b\n', /^f\.yaml:2: duplicate/],
    ['name: a\n---\nname: b\n', /one YAML document/],
    ['name: a\n  b: c\n', /^f\.yaml:2: /],
  ])('%j', (text, message) => {
    expect(() => parse(text)).toThrow(message);
  });

  test('unknown keys and second spellings only warn', () => {
    const { value, warnings } = parse(`${TEXT}    colour: red\nName: other\n`);

    expect(value).toEqual(VALUE);
    expect(warnings.map(({ key, reason }) => `${key}: ${reason}`)).toEqual([
      'fans[0].colour: unknown key, ignored',
      'Name: another spelling of name, ignored',
    ]);
    expect(warnings[0].line).toBe(5);
  });

  test('a missing file, a folder and a huge file', async () => {
    await expect(loadConfig('/nonexistent.yaml', Schema)).rejects.toThrow('no such file');
    await expect(loadConfig(tempDir(), Schema)).rejects.toThrow('a folder');
    await expect(loadConfig('/dev/zero', Schema)).rejects.toThrow('larger than 1048576 bytes');
  });

  test('aliases cannot blow a small file up', () => {
    const levels = [...'bcdefghij'].map(
      (name, index) => `${name}: &${name} [${Array(9).fill(`*${'abcdefghi'[index]}`)}]`,
    );
    expect(() => parse(['a: &a [1]', ...levels].join('\n'))).toThrow('200000 values');
  });
});

describe('environment files', () => {
  test('comments, quotes, spaces and continued lines', () => {
    const text = '# c\n; c\n\nA=1\n B = "two \\"2\\"" # c\nexport C=\'$3\'\nD=a\\\nb\nE=\n';

    expect(parseEnvFile(text, 'f')).toEqual([
      { key: 'A', value: '1', line: 4 },
      { key: 'B', value: 'two "2"', line: 5 },
      { key: 'C', value: '$3', line: 6 },
      { key: 'D', value: 'ab', line: 7 },
      { key: 'E', value: '', line: 9 },
    ]);
  });

  test('faults', () => {
    expect(() => parseEnvFile('A=1\nwords\n', 'f')).toThrow('f:2: expected KEY=value');
    expect(() => parseEnvFile('A="1\n', 'f')).toThrow('f:1: A: the quotes do not match');
  });
});

test('no input fails with anything but a ConfigError', () => {
  const piece = fc.constantFrom(
    ...'\n :-[]{},"\'#=\\?|>!',
    'name',
    'fans',
    'rpm',
    '&a',
    '*a',
    '<<',
    '__proto__',
    '1',
    '\t',
    '\0',
  );
  const readers = [parse, (text) => parseEnvFile(text, 'f')];

  fc.assert(
    fc.property(
      fc.array(piece, { size: 'medium', maxLength: 25 }),
      fc.constantFrom(...readers),
      (pieces, read) => {
        try {
          read(decodeText(Buffer.from(pieces.join('')), 'f'));
        } catch (error) {
          expect(error).toBeInstanceOf(ConfigError);
        }
      },
    ),
  );
});
