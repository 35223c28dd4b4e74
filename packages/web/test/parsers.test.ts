// Whatever a client sends, each parser gives a result or a refusal.

import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { HttpError } from '../src/http/errors.ts';
import { parseJson } from '../src/http/json.ts';
import { parseFilter } from '../src/redfish/events/filter.ts';
import { anyOf, parsePatch, text } from '../src/redfish/protocol/body.ts';
import { message } from '../src/redfish/protocol/messages.ts';
import { applyQuery, MAX_EXPANDED_RESOURCES } from '../src/redfish/protocol/query.ts';
import { BootChanges } from '../src/redfish/resources/boot.ts';
import { fileOf } from '../src/redfish/update/multipart.ts';

/** Asserts that `attempt` either works or is refused, for every input. */
const neverCrashes = (inputs, attempt) =>
  fc.assert(
    fc.asyncProperty(inputs, async (input) => {
      const failure = await (async () => attempt(input))().then(
        () => undefined,
        (error) => (error instanceof HttpError ? undefined : error),
      );
      expect(failure).toBeUndefined();
    }),
  );

const soupOf = (...pieces) =>
  fc
    .array(fc.oneof(fc.constantFrom(...pieces), fc.constantFrom(...pieces), fc.string()))
    .map((all) => all.join(''));

describe('an event filter', () => {
  const event = { message: message('ResourceChanged'), origin: '/a b', resourceType: 'Sensor' };

  test.each([
    ["MessageId eq 'ResourceEvent.1.0.ResourceChanged'", true],
    ['RegistryPrefix eq Base', false],
    ["OriginResource eq '/a b' and EventFormatType ne MetricReport", true],
    ['ResourceType eq Sensor or ResourceType eq Task and RegistryPrefix eq Base', true],
    ['(ResourceType eq Sensor or ResourceType eq Task) and RegistryPrefix eq Base', false],
  ])('%s gives %s', (source, expected) => {
    expect(parseFilter(source)(event as never)).toBe(expected);
  });

  test.each(['', 'constructor eq a', "MessageId eq 'a", '(MessageId eq a', '('.repeat(100_000)])(
    'refuses bad text %#',
    (source) => expect(() => parseFilter(source)).toThrow(HttpError),
  );

  test('never crashes', () =>
    neverCrashes(soupOf('(', ')', ' and ', ' or ', "'", 'MessageId eq a'), (source) =>
      parseFilter(source)(event as never),
    ));
});

describe('a query', () => {
  const collection = (size) => ({
    '@odata.id': '/',
    Members: Array(size).fill({ '@odata.id': '/' }),
  });

  test('never crashes', () => {
    const value = soupOf('*', '.', '~', '($levels=2)', '1', 'Members', '/', ',', '__proto__');
    const names = fc.constantFrom('$expand', '$select', '$top', '$skip', 'only', '$other');
    return neverCrashes(fc.array(fc.tuple(names, value), { maxLength: 3 }), (pairs) =>
      applyQuery(collection(3), new URLSearchParams(pairs), async () => collection(3)),
    );
  });

  test('expands a bounded number of resources', async () => {
    const expand = (size) =>
      applyQuery(collection(size), new URLSearchParams('$expand=*($levels=3)'), async () =>
        collection(size),
      );
    expect(JSON.stringify(await expand(20)).split('Members').length).toBeLessThan(
      MAX_EXPANDED_RESOURCES,
    );
    await expect(expand(22)).rejects.toMatchObject({ status: 400 });
  });
});

test('JSON never crashes its parser, nor a PATCH its check', async () => {
  await neverCrashes(soupOf('[', ']', '{"a":', '}', '['.repeat(9000)), (soup) =>
    parseJson(Buffer.from(soup)),
  );

  const keys = fc.constantFrom(
    'Boot',
    'Tag',
    'Id',
    'BootSourceOverrideMode',
    '__proto__',
    'toString',
  );
  const bodies = fc.dictionary(keys, fc.oneof(fc.jsonValue(), fc.dictionary(keys, fc.jsonValue())));
  const schema = anyOf({ Boot: BootChanges, Tag: text(8) });
  await neverCrashes(bodies, (body) => parsePatch(schema, body, { Id: 'a', Tag: '', Boot: {} }));
});

describe('a multipart body', () => {
  const head = (name) => `--x\r\nContent-Disposition: form-data; name="${name}"\r\n\r\n`;
  const END = '--x--\r\n';

  const read = (chunks, check = async (_parameters) => {}) => {
    const headers = { 'content-type': 'multipart/form-data; boundary=x' };
    const body = () => Readable.from(chunks.map((chunk) => Buffer.from(chunk)));
    return buffer(fileOf({ headers, mediaType: 'multipart/form-data', body } as never, check));
  };

  test('gives its file and parameters however it is cut into chunks', () =>
    fc.assert(
      fc.asyncProperty(fc.nat(150), async (cut) => {
        const whole = `${head('UpdateFile')}a\r\n-b\r\n${head('UpdateParameters')}{"a":1}\r\n${END}`;
        const seen = [];
        const file = await read(
          [whole.slice(0, cut), whole.slice(cut)],
          async (one) => void seen.push(one),
        );
        expect([String(file), seen]).toEqual(['a\r\n-b', [{ a: 1 }]]);
      }),
    ));

  test('never crashes or hangs', () => {
    const pieces = [
      head('UpdateFile'),
      head('UpdateParameters'),
      head('a'),
      '{}',
      '\r\n',
      '--x',
      END,
    ];
    return neverCrashes(fc.array(soupOf(...pieces), { maxLength: 3 }), (chunks) => read(chunks));
  });
});
