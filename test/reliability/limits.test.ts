// The limits of docs/limits.md that one request can pass, on a BMC whose memory is capped.

import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { request } from 'node:https';
import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { defer, PASSWORD, tempDir } from '@pilotlight/testing';
import { afterEach, beforeAll, describe, expect, test } from 'vitest';
import { manifestOf, sh } from '../firmware/support/archives.ts';
import { ROOT as REST } from '../ipmi/clients.ts';
import { OLD, restBelow } from '../legacy/support.ts';
import { ipmi } from '../power/machine.ts';
import { ACCOUNTS, CHASSIS, MANAGER, ROOT, SYSTEM, serve } from '../redfish/support.ts';
import { long, MIB, nested, said, startCapped } from './support/limits.ts';

const ZEROS = Buffer.alloc(MIB);
const LEVEL = 'xyz.openbmc_project.Logging.Entry.Level.Error';
const EVENTS = `${ROOT}/EventService`;
const SUBSCRIPTIONS = `${EVENTS}/Subscriptions`;
const ETHERNET = `${MANAGER}/EthernetInterfaces/eth0`;
const INSERT = `${SYSTEM}/VirtualMedia/CD/Actions/VirtualMedia.InsertMedia`;
const UPDATE = `${ROOT}/UpdateService/Actions/UpdateService.SimpleUpdate`;

let redfish;
/** A server that sends each request on to itself. */
let loop;

beforeAll(async () => {
  redfish = await startCapped({ keepAlive: false });
  loop = await serve((_, response) => response.writeHead(302, { location: '/' }).end());
});

afterEach(async () => {
  expect((await redfish.admin.get(SYSTEM)).status).toBe(200);
});

test.each([
  ['JSON of 64 KiB', 'PATCH', SYSTEM, { AssetTag: long(65_536) }, /^413 .*65536/s],
  ['JSON 32 deep', 'PATCH', SYSTEM, nested(33), /^400 .*32 deep/s],
  ['JSON 32 deep, by far', 'PATCH', SYSTEM, nested(32_000), /^400 .*32 deep/s],
  ['headers of 16 KiB', 'GET', `/${long(16_384)}`, undefined, /^431 /],
  ['3 levels of $expand', 'GET', `${ROOT}?$expand=*($levels=4)`, undefined, /^400 .*1 to 3/s],
  ['a page of 1,000', 'GET', `${ACCOUNTS}?$top=1001`, undefined, /^400 .*0 to 1000/s],
  [
    'a filter of 1,024',
    'GET',
    `${EVENTS}/SSE?$filter=${long(1025)}`,
    undefined,
    /^400 .*1024 characters/s,
  ],
  ['an asset tag of 63', 'PATCH', SYSTEM, { AssetTag: long(64) }, /^400 .*at most 63 characters/s],
  [
    "a part's text of 256",
    'PUT',
    `${REST}/inventory/system/attr/AssetTag`,
    { data: long(257) },
    /^40. .*256/s,
  ],
  [
    'a name of 16',
    'POST',
    ACCOUNTS,
    { UserName: long(17), Password: PASSWORD, RoleId: 'ReadOnly' },
    /^400 .*16/s,
  ],
  ['a password of 128', 'PATCH', `${ACCOUNTS}/root`, { Password: long(129) }, /^400 .*128/s],
  [
    'a power cap of 65,535',
    'PUT',
    `${REST}/control/host0/power_cap/attr/PowerCap`,
    { data: 65_536 },
    /^40. .*65535/s,
  ],
  [
    'an event of 16 KiB',
    'POST',
    `${REST}/logging/action/Create`,
    { data: [long(16_385), LEVEL, {}] },
    /^400 .*16384/s,
  ],
  [
    'a host name of 64',
    'PATCH',
    ETHERNET,
    { HostName: long(65) },
    /^400 .*wrong form for HostName/s,
  ],
  [
    '16 time servers',
    'PATCH',
    `${MANAGER}/NetworkProtocol`,
    { NTP: { NTPServers: Array(17).fill('a') } },
    /^400 .*at most 16 entries/s,
  ],
  [
    '16 name servers',
    'PATCH',
    ETHERNET,
    { StaticNameServers: Array(17).fill('192.0.2.1') },
    /^400 .*at most 16 entries/s,
  ],
  ['an MTU of 9,216', 'PATCH', ETHERNET, { MTUSize: 9217 }, /^400 .*1280 to 9216/s],
  ['an MTU of 1,280', 'PATCH', ETHERNET, { MTUSize: 1279 }, /^400 .*1280 to 9216/s],
  ['10 retries', 'PATCH', EVENTS, { DeliveryRetryAttempts: 11 }, /^400 .*at most 10\./s],
  [
    'an hour between retries',
    'PATCH',
    EVENTS,
    { DeliveryRetryIntervalSeconds: 3601 },
    /^400 .*at most 3600/s,
  ],
  [
    'a restore delay of 24 hours',
    'PUT',
    `${REST}/control/host0/power_restore_policy/attr/PowerRestoreDelay`,
    { data: 86_400_000_001 },
    /^40. .*86400000000/s,
  ],
])('past %s there is a refusal that says so', async (_, method, path, body, refusal) => {
  expect(said(await redfish.admin.send(method, path, body))).toMatch(refusal);
});

test.each([
  [SUBSCRIPTIONS, 'Destination', long(4097), '4096 characters'],
  [SUBSCRIPTIONS, 'Context', long(257), '256 characters'],
  [SUBSCRIPTIONS, 'MessageIds', Array(33).fill('a'), '32 entries'],
  [SUBSCRIPTIONS, 'HttpHeaders', Array(33).fill({}), '32 entries'],
  [INSERT, 'Image', long(4097), '4096 characters'],
  [INSERT, 'UserName', long(257), '256 characters'],
  [INSERT, 'Password', long(257), '256 characters'],
  [UPDATE, 'ImageURI', long(4097), '4096 characters'],
  [UPDATE, 'Password', long(257), '256 characters'],
])('%s names the limit of %s', async (path, name, value, limit) => {
  const { status, body } = await redfish.admin.post(path, { [name]: value });
  const fault = { RelatedProperties: [`#/${name}`], Resolution: `Use at most ${limit}.` };

  expect(status).toBe(400);
  expect(body.error['@Message.ExtendedInfo']).toContainEqual(expect.objectContaining(fault));
});

test.each([
  ['sensors', 'register', ['HwmonSensor', `${OLD}/sensors/power/${long(129)}`], 128],
  ['records/events', 'acceptHostMessage', ['a', 'Info', '', Array(8193).fill(0)], 16_384],
  ['control/flash/bmc', 'update', [long(4097)], 4096],
  ['control/flash/bmc', 'updateViaTftp', [long(4097), 'a'], 4096],
  ['control/flash/bios', 'lock', [long(1025)], 1024],
  ['control/flash/bios', 'error', [long(1025)], 1024],
])("the 2016 API's %s names the limit of %s", async (path, method, args, limit) => {
  const calling = restBelow(redfish.admin, OLD).call(path, method, ...args);
  await expect(calling).rejects.toThrow(new RegExp(`^400: .*\\b${limit}\\b`));
});

test('the largest expansion fits', async () => {
  const { status } = await redfish.admin.get(`${CHASSIS}?$expand=*($levels=3)`);
  expect(status).toBe(200);
});

describe('a body that is larger than all the memory', () => {
  /** Sends zeros without end. A server that hangs up on that may not be heard, and gives 0. */
  function statusForEndless(path: string, headers): Promise<number> {
    const { origin, headers: login } = redfish.admin;
    const options = {
      method: 'POST',
      headers: { ...login, ...headers },
      rejectUnauthorized: false,
    };
    const sent = request(origin + path, options);
    defer(() => sent.destroy());

    return new Promise((resolve) => {
      sent.on('response', ({ statusCode }) => resolve(statusCode)).on('error', () => resolve(0));
      if (headers['content-length']) sent.flushHeaders();
      else
        new Readable({
          read() {
            this.push(ZEROS);
          },
        }).pipe(sent);
    });
  }

  test.each([
    ['/login', 'application/json'],
    [ACCOUNTS, 'application/json'],
    ['/upload/image', 'application/octet-stream'],
    [`${ROOT}/UpdateService/update`, 'application/octet-stream'],
  ])('is refused at %s before it is sent', async (path, type) => {
    const headers = { 'content-type': type, 'content-length': 1024 * MIB };
    expect(await statusForEndless(path, headers)).toBe(413);
  });

  test('is cut off if it has no stated length', async () => {
    expect([413, 0]).toContain(
      await statusForEndless('/login', { 'content-type': 'application/json' }),
    );
  });
});

describe('firmware', () => {
  const upload = async (archive: Buffer) =>
    said(
      await redfish.admin
        .with({ 'content-type': 'application/octet-stream' })
        .post('/upload/image', archive),
    );

  test('that unpacks to more than 512 MiB is refused', async () => {
    const folder = tempDir({ MANIFEST: manifestOf('9') });
    const start = sh(
      'truncate -s 513M image-bmc; tar -c MANIFEST image-bmc | head -c 2048',
      folder,
    );
    const archive = Buffer.concat([gzipSync(start), ...Array(514).fill(gzipSync(ZEROS))]);
    expect(await upload(archive)).toMatch(/^413 .*more than 536870912 bytes/s);
  });

  test('of more than 64 members is refused', async () => {
    const archive = sh('touch $(seq 64); tar -c *', tempDir({ MANIFEST: manifestOf('9') }));
    expect(await upload(archive)).toMatch(/^413 .*64/s);
  });

  test.each([
    ['a MANIFEST', manifestOf('9', 'BMC', `#${long(65_536)}`), 65_536],
    ['a version', manifestOf(long(129)), 128],
    ['an ExtendedVersion', manifestOf('9', 'BMC', `ExtendedVersion=${long(2049)}`), 2048],
  ])('with too long %s is refused', async (_, MANIFEST, limit) => {
    const archive = sh('tar -c *', tempDir({ MANIFEST, 'image-bmc': 'a' }));
    expect(await upload(archive)).toMatch(new RegExp(`^400 .*MANIFEST.* ${limit} bytes`, 's'));
  });

  test('is followed through 5 redirects', async () => {
    const { headers } = await redfish.admin.post(UPDATE, { ImageURI: loop });
    await expect
      .poll(async () => said(await redfish.admin.get(headers.location)))
      .toMatch(/^400 .*more than 5 times/s);
  });
});

test('a disc image that is announced as too large is not fetched', async () => {
  const Image = await serve((_, response) =>
    response.writeHead(200, { 'content-length': 2 ** 40 }).write('a'),
  );
  expect(said(await redfish.admin.post(INSERT, { Image }))).toMatch(/^507 .*16384 MiB/s);
});

test('a disc image is followed through 5 redirects', async () => {
  expect(said(await redfish.admin.post(INSERT, { Image: loop }))).toMatch(
    /^400 .*more than 5 times/s,
  );
});

test.each(['paths', 'interfaces'])(
  'a filter of more than 256 %s closes the socket',
  async (key) => {
    const { socket } = await redfish.admin.websocket('/subscribe');
    socket.send(JSON.stringify({ [key]: Array(257).fill('/a') }));
    expect((await once(socket, 'close')).join(' ')).toMatch(/^1007 .*256/);
  },
);

test('a websocket message of more than 64 KiB closes the socket', async () => {
  const { socket, closed } = await redfish.admin.websocket('/subscribe');
  socket.send(long(65_537));
  expect(await closed).toBe(1009);
});

test('IPMI drops datagrams that are too long, and refuses data that is', async () => {
  const { bmc } = redfish;
  const socket = createSocket('udp4');
  defer(() => socket.close());
  socket.connect(bmc.endpoints.ipmiPort, '127.0.0.1');
  await once(socket, 'connect');

  const answers = [];
  socket.on('message', (pong) => answers.push(pong[9]));
  const ping = (tag) => Buffer.from([6, 0, 0xff, 6, 0, 0, 0x11, 0xbe, 0x80, tag, 0, 0]);
  socket.send(Buffer.concat([ping(1)], 60_000));
  socket.send(ping(2));
  await expect.poll(() => answers).toEqual([2]);

  await expect(ipmi(bmc, 'raw 0x2c 0x08 0xdc 63 1 0x61')).rejects.toThrow('rsp=0xc9');
  // The system's name has 17 blocks.
  await expect(ipmi(bmc, 'raw 6 0x58 2 17 0x61')).rejects.toThrow('rsp=0xc9');
});
