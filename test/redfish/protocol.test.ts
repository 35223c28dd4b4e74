import { beforeAll, describe, expect, test } from 'vitest';
import { untilBooted } from '../power/machine.ts';
import {
  CHASSIS,
  linksOf,
  MANAGER,
  outcome,
  RESET,
  ROOT,
  SYSTEM,
  startRedfish,
} from './support.ts';

const SENSORS = `${CHASSIS}/Sensors`;

let bmc;
let admin;
let nobody;
beforeAll(async () => {
  ({ bmc, admin, nobody } = await startRedfish());
});

test('every link leads to a resource that names itself and whose schema is in $metadata', async () => {
  const metadata = (await nobody.get(`${ROOT}/$metadata`)).text;
  const found = new Set([ROOT]);

  for (const uri of found) {
    const { status, text, body } = await admin.get(uri);
    expect([uri, status, body['@odata.id']]).toEqual([uri, 200, uri]);
    expect(body.Name, uri).toBeTypeOf('string');
    if (!body.Members) expect(body.Id, uri).toBeTypeOf('string');
    expect(metadata).toContain(`Namespace="${body['@odata.type'].slice(1).replace(/\.\w+$/, '')}"`);

    for (const [, link] of text.matchAll(/"@odata.id":"([^"#]+)/g)) found.add(link);
  }
  expect(found.size).toBeGreaterThan(100);
});

test('the root and the descriptions need no login, with or without a slash', async () => {
  expect(await nobody.read('/redfish/')).toEqual({ v1: '/redfish/v1/' });
  expect(await nobody.read(`${ROOT}/`)).toEqual(await nobody.read(ROOT));
  expect((await nobody.read(`${ROOT}/odata`)).value).toContainEqual({
    name: 'Systems',
    kind: 'Singleton',
    url: `${ROOT}/Systems`,
  });
  expect((await nobody.get(`${ROOT}/schema/Pilotlight_v1.xml`)).text).toContain(
    'Pilotlight.v1_0_0',
  );
  expect((await nobody.get('/')).text).toContain('OpenBMC');
});

test('expanding the root shows a stranger nothing more', async () => {
  expect(await nobody.read(`${ROOT}?$expand=*($levels=3)`)).toEqual(await nobody.read(ROOT));
});

test("an error's text is its registry's", async () => {
  const [sent] = (await admin.get(`${ROOT}/Nothing`)).body.error['@Message.ExtendedInfo'];
  const { Location } = await admin.read(`${ROOT}/Registries/Base`);
  const { Messages } = await admin.read(Location[0].Uri);

  expect(sent.MessageId).toBe('Base.1.19.ResourceMissingAtURI');
  expect(Messages.ResourceMissingAtURI.Message.replace('%1', sent.MessageArgs[0])).toBe(
    sent.Message,
  );
});

test('HEAD has the headers of GET, and a wrong method is told the right ones', async () => {
  const [get, head] = [await admin.get(SYSTEM), await admin.send('HEAD', SYSTEM)];
  expect([head.text, head.headers.etag]).toEqual(['', get.headers.etag]);
  expect(head.headers).toMatchObject({ allow: 'GET, HEAD, PATCH', 'odata-version': '4.0' });

  const refused = await admin.delete(SYSTEM);
  expect([outcome(refused), refused.headers.allow]).toEqual([
    '405 OperationNotAllowed',
    get.headers.allow,
  ]);
  expect((await admin.get(RESET)).headers.allow).toBe('POST');
  expect((await admin.send('FAKE', ROOT)).status).toBe(501);
  expect((await admin.send('PROPFIND', ROOT)).status).toBe(501);
});

test.each([
  [{ 'odata-version': '4.1' }, '412 HeaderInvalid'],
  [{ accept: 'text/html' }, '406 HeaderInvalid'],
  [{ accept: 'text/html, */*;q=0.8' }, '200'],
])('the header %o gives %s', async (headers, expected) => {
  expect(outcome(await admin.with(headers).get(SYSTEM))).toBe(expected);
});

describe('ETags', () => {
  test('an unchanged resource is not sent again, and a lost update is refused', async () => {
    const { etag } = (await admin.get(SYSTEM)).headers;
    expect((await admin.with({ 'if-none-match': etag }).get(SYSTEM)).status).toBe(304);

    const careful = admin.with({ 'if-match': etag });
    const both = await Promise.all(
      ['a', 'b'].map((AssetTag) => careful.patch(SYSTEM, { AssetTag })),
    );
    expect(both.map(outcome).sort()).toEqual(['200', '412 PreconditionFailed']);
    expect((await admin.with({ 'if-none-match': etag }).get(SYSTEM)).status).toBe(200);
  });

  test('the power moving on fails no If-Match, and one left on a POST is ignored', async () => {
    const { etag } = (await admin.get(SYSTEM)).headers;
    const maas = { 'if-match': '"old"', 'content-type': 'application/json; charset=utf-8' };
    expect((await admin.with(maas).post(RESET, { ResetType: 'On' })).status).toBe(204);
    // To its end, or this boot could use up the override that a later test sets.
    await untilBooted(bmc, 1);

    expect((await admin.with({ 'if-none-match': etag }).get(SYSTEM)).status).toBe(200);
    const patch = (tag) => admin.with({ 'if-match': tag }).patch(SYSTEM, { AssetTag: 'c' });
    expect((await patch(`${etag}x`)).status).toBe(412);
    expect((await patch(`W/${etag}`)).status).toBe(200);
  });
});

describe('queries', () => {
  test('pages join up to the whole collection', async () => {
    const paged = [];
    for (let uri = `${SENSORS}?$top=7&$expand=.`; uri; ) {
      const page = await admin.read(uri);
      paged.push(...page.Members);
      uri = page['Members@odata.nextLink'];
    }
    const whole = await admin.read(SENSORS);
    expect(linksOf(paged)).toEqual(linksOf(whole.Members));
    expect(paged.filter(({ ReadingUnits }) => ReadingUnits)).toHaveLength(
      whole['Members@odata.count'],
    );
  });

  test('$expand tells subordinates from links, and counts levels', async () => {
    const shape = async (option) => {
      const { Processors, Links } = await admin.read(`${SYSTEM}?$expand=${option}`);
      return [Processors.Name, Processors.Members?.[0].Id, Links.ManagedBy[0].Id];
    };
    expect(await shape('.')).toEqual(['Processors', undefined, undefined]);
    expect(await shape('~')).toEqual([undefined, undefined, 'bmc']);
    expect(await shape('*($levels=2)')).toEqual(['Processors', 'cpu0', 'bmc']);
  });

  test('$select keeps the identity, also of expanded members', async () => {
    const identity = { '@odata.id': expect.any(String), '@odata.type': expect.any(String) };
    expect(await admin.read(`${SYSTEM}?$select=Id,Status/Health,Nothing`)).toEqual({
      ...identity,
      Id: 'system',
      Status: { Health: 'OK' },
    });
    const { Members } = await admin.read(`${SYSTEM}/Processors?$expand=.&$select=TotalCores`);
    expect(Members[0]).toEqual({ ...identity, TotalCores: 16 });
  });

  test('only gives the single member', async () => {
    expect((await admin.read(`${ROOT}/Managers?only`))['@odata.id']).toBe(MANAGER);
  });

  test.each([
    [`${SENSORS}?$filter=a`, '501 QueryParameterUnsupported'],
    [`${SENSORS}?other=a`, '200'],
    [`${SENSORS}?$top=-1`, '400 QueryParameterValueFormatError'],
    [`${SENSORS}?$top=1001`, '400 QueryParameterOutOfRange'],
    [`${SENSORS}?$expand=.($levels=4)`, '400 QueryParameterOutOfRange'],
    [`${SENSORS}?only&$top=1`, '400 QueryCombinationInvalid'],
    [`${SYSTEM}?$skip=1`, '400 QueryNotSupportedOnResource'],
  ])('%s gives %s', async (uri, expected) => {
    expect(outcome(await admin.get(uri))).toBe(expected);
  });
});

describe('a PATCH', () => {
  test.each([
    [{ Boot: { BootSourceOverrideTarget: 'Floppy' } }, 'PropertyValueNotInList'],
    [{ Boot: { BootOrder: [] } }, 'PropertyUnknown'],
    [{ LocationIndicatorActive: 'yes' }, 'PropertyValueTypeError'],
    [{ IndicatorLED: 'Lit', LocationIndicatorActive: false }, 'PropertyValueConflict'],
    [{ AssetTag: 'a\0b' }, 'PropertyValueFormatError'],
    [{ AssetTag: 'a'.repeat(64) }, 'PropertyValueOutOfRange'],
    [{ Id: 'other', Colour: 1 }, 'PropertyNotWritable PropertyUnknown'],
  ])('with %j applies nothing', async (bad, keys) => {
    const reply = await admin.patch(SYSTEM, { PowerRestorePolicy: 'AlwaysOn', ...bad });
    expect(outcome(reply)).toBe(`400 ${keys}`);
    expect((await admin.read(SYSTEM)).PowerRestorePolicy).toBe('AlwaysOff');
  });

  test.each([
    ['{"AssetTag":', '400 MalformedJSON'],
    ['[]', '400 UnrecognizedRequestBody'],
    ['{"@odata.id": "/elsewhere"}', '400 NoOperation'],
    [`{"AssetTag": "${'a'.repeat(70_000)}"}`, '413 PayloadTooLarge'],
  ])('with the body %# is refused', async (body, expected) => {
    expect(outcome(await admin.patch(SYSTEM, body))).toBe(expected);
  });

  test('may send back what it has read, as bmclib does', async () => {
    const { Boot } = await admin.read(SYSTEM);
    const wanted = { ...Boot, BootSourceOverrideTarget: 'Pxe', BootSourceOverrideEnabled: 'Once' };
    expect((await admin.patch(SYSTEM, { Boot: wanted })).body.Boot).toEqual(wanted);
  });
});

test.each([
  [{}, 'ActionParameterMissing'],
  [{ ResetType: 'Suspend' }, 'ActionParameterValueNotInList'],
  [{ ResetType: 'On', Delay: 1 }, 'ActionParameterUnknown'],
])('an action with %j is refused', async (body, key) => {
  expect(outcome(await admin.post(RESET, body))).toBe(`400 ${key}`);
});
