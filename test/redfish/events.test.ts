import { json } from 'node:stream/consumers';
import { LOGGING_PATH, LoggingCreate } from '@pilotlight/interfaces/logging';
import { VIRTUAL_SENSORS_PATH, VirtualSensors } from '@pilotlight/interfaces/virtual-sensors';
import { defer } from '@pilotlight/testing';
import { beforeAll, describe, expect, test } from 'vitest';
import { ipmi } from '../power/machine.ts';
import {
  ACCOUNTS,
  CHASSIS,
  ENTRIES,
  outcome,
  ROOT,
  SYSTEM,
  serve,
  startRedfish,
} from './support.ts';

const SERVICE = `${ROOT}/EventService`;
const SSE = `${SERVICE}/SSE`;
const SUBSCRIPTIONS = `${SERVICE}/Subscriptions`;

let redfish;
let admin;
beforeAll(async () => {
  redfish = await startRedfish();
  ({ admin } = redfish);
});

const log = (Message, { bmc } = redfish) =>
  bmc.mapper
    .client(LoggingCreate, LOGGING_PATH)
    .call('Create', { Message, Severity: 'Warning', AdditionalData: {} });

const eventsIn = (payloads) => payloads.flatMap(({ Events }) => Events);
const textsIn = (payloads) => eventsIn(payloads).map(({ Message }) => Message);

/** Such as `ResourceChanged /redfish/v1/Systems/system`. */
const summariesIn = (payloads) =>
  eventsIn(payloads).map(
    (event) => `${event.MessageId.split('.').at(-1)} ${event.OriginOfCondition?.['@odata.id']}`,
  );

describe('a stream', () => {
  test('tells of changes made through IPMI, with the resource if it is asked for', async () => {
    const { received } = await admin.events(`${SSE}?includeoriginofcondition`);
    await ipmi(redfish.bmc, 'power on');

    await expect.poll(() => summariesIn(received)).toContain(`ResourcePoweredOn ${SYSTEM}`);
    const origins = () => eventsIn(received).map(({ OriginOfCondition }) => OriginOfCondition);
    await expect
      .poll(() => origins().map((origin) => origin.BootProgress?.LastState))
      .toContain('OSRunning');
  });

  test('has readings only if it asks for them', async () => {
    const [plain, asking] = [
      await admin.events(SSE),
      await admin.events(`${SSE}?OEM-Pilotlight-readings`),
    ];
    const sim = redfish.bmc.mapper.client(VirtualSensors, VIRTUAL_SENSORS_PATH);
    await sim.call('Set', { sensor: 'temperature/pcie', value: 65 });

    const sensor = `${CHASSIS}/Sensors/temperature_pcie`;
    await expect.poll(() => textsIn(asking.received)).toContain('The reading is 65.');
    await expect.poll(() => summariesIn(plain.received)).toContain(`ThresholdCrossed ${sensor}`);
    expect(summariesIn(plain.received)).toContain(`ResourceChanged ${sensor}`);
    expect(summariesIn(plain.received).join()).not.toContain('ReadingChanged');
  });

  test('is filtered, and gives a returning client what it has missed', async () => {
    const filtered = `${SSE}?$filter=${encodeURIComponent("MessageId eq 'Pilotlight.Event'")}`;
    const first = await admin.events(filtered);
    await log('one');
    await log('two');
    await expect.poll(() => textsIn(first.received)).toEqual(['one', 'two']);

    const [{ EventId, LogEntry }] = eventsIn(first.received);
    expect((await admin.read(LogEntry['@odata.id'])).Message).toBe('one');
    const returning = await admin.with({ 'last-event-id': EventId }).events(filtered);
    await expect.poll(() => textsIn(returning.received)).toEqual(['two']);

    const stale = await admin.with({ 'last-event-id': '1' }).events(filtered);
    await expect.poll(() => textsIn(stale.received)).toEqual(['Some events were lost.']);
    expect(outcome(await admin.get(`${SSE}?$filter=Colour`))).toBe(
      '400 QueryParameterValueFormatError',
    );
  });

  test("says nothing of another user's account", async () => {
    const reader = await redfish.user('reader', 'ReadOnly');
    const [low, high] = [await reader.events(SSE), await admin.events(SSE)];
    await redfish.user('hidden', 'Operator');
    await log('after');

    for (const { received } of [low, high])
      await expect.poll(() => textsIn(received)).toContain('after');
    expect(summariesIn(high.received)).toContain(`ResourceCreated ${ACCOUNTS}/hidden`);
    expect(JSON.stringify(low.received)).not.toContain('hidden');
  });

  test('is a subscription, and ends with it or with its login', async () => {
    await expect.poll(async () => (await admin.read(SUBSCRIPTIONS)).Members).toEqual([]);
    const deleted = await admin.events(SSE);
    await admin.delete((await admin.read(`${SUBSCRIPTIONS}?only`))['@odata.id']);
    await expect.poll(() => deleted.isOpen).toBe(false);

    const session = await redfish.session();
    const loggedOut = await session.events(SSE);
    await session.delete(session.uri);
    await expect.poll(() => loggedOut.isOpen).toBe(false);
    await expect.poll(async () => (await admin.read(SUBSCRIPTIONS)).Members).toEqual([]);
  });
});

describe('a subscription', () => {
  /** A destination that answers with these statuses, and after them with 204. */
  async function subscribe(statuses = [], more = {}, client = admin) {
    const posted = [];
    const Destination = await serve(async (request, response) => {
      posted.push({ ...((await json(request)) as object), headers: request.headers });
      response.writeHead(statuses.shift() ?? 204).end();
    });
    const asked = {
      Destination,
      Protocol: 'Redfish',
      MessageIds: ['Pilotlight.1.0.Event'],
      ...more,
    };
    const uri = (await client.post(SUBSCRIPTIONS, asked)).headers.location;
    if (client === admin) defer(() => admin.delete(uri));
    return { posted, uri };
  }

  beforeAll(() =>
    admin.patch(SERVICE, { DeliveryRetryAttempts: 1, DeliveryRetryIntervalSeconds: 1 }),
  );

  test('gets its events in order across a retry, with its context and headers', async () => {
    const { posted, uri } = await subscribe([500], {
      Context: 'rack7',
      HttpHeaders: [{ 'X-Key': 'sesame' }],
    });
    await log('one');
    await expect.poll(() => posted).toHaveLength(1);
    await log('two');

    await expect.poll(() => textsIn(posted)).toEqual(['one', 'one', 'two']);
    expect(posted[0]).toMatchObject({ Context: 'rack7', headers: { 'x-key': 'sesame' } });
    expect((await admin.get(uri)).text).not.toContain('sesame');
  });

  test('is ended or suspended when its retries run out, and that is logged', async () => {
    const ended = await subscribe([500, 500]);
    const suspended = await subscribe([500, 500], { DeliveryRetryPolicy: 'SuspendRetries' });
    await log('lost');

    await expect.poll(async () => (await admin.get(ended.uri)).status).toBe(404);
    await expect.poll(async () => (await admin.read(suspended.uri)).Status.State).toBe('Disabled');
    await expect
      .poll(async () => (await admin.get(ENTRIES)).text)
      .toContain('POLICY=SuspendRetries');
    expect(textsIn(ended.posted)).toEqual(['lost', 'lost']);

    await admin.post(`${suspended.uri}/Actions/EventDestination.ResumeSubscription`);
    await log('found');
    await expect.poll(() => textsIn(suspended.posted)).toContain('found');
  });

  test('gets a test event from below its origin, and not from elsewhere', async () => {
    const filter = {
      MessageIds: [],
      OriginResources: [{ '@odata.id': `${ROOT}/Fabrics` }],
      SubordinateResources: true,
    };
    const { posted } = await subscribe([], filter);
    for (const origin of ['FabricsX', 'Fabrics/1']) {
      const event = { Message: origin, OriginOfCondition: `${ROOT}/${origin}` };
      await admin.post(`${SERVICE}/Actions/EventService.SubmitTestEvent`, event);
    }
    await expect.poll(() => textsIn(posted)).toEqual(['Fabrics/1']);
  });

  test.each([
    { Destination: 'ftp://127.0.0.1/' },
    { Destination: 'http://user:word@127.0.0.1/' },
    { HttpHeaders: [{ 'X-Key': 'a\r\nb' }] },
    { HttpHeaders: [{ 'Content-Length': '1' }] },
    { Protocol: 'SNMPv3' },
  ])('with %j is refused', async (bad) => {
    const Destination = await serve((_, response) => response.end());
    expect(
      (await admin.post(SUBSCRIPTIONS, { Destination, Protocol: 'Redfish', ...bad })).status,
    ).toBe(400);
  });

  test('is served after a restart, before anybody has sent a request', async () => {
    const first = await startRedfish();
    const { posted } = await subscribe([], {}, first.admin);
    await first.bmc.up.stop('SIGKILL');

    await log('back', await startRedfish({ stateDir: first.bmc.stateDir }));
    await expect.poll(() => textsIn(posted)).toEqual(['back']);
  });
});
