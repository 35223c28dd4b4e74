// Goes past the limits of docs/limits.md that a client can reach, on a BMC whose memory is capped.

import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { request } from 'node:https';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { LOGGING_PATH, LoggingCreate } from '@pilotlight/interfaces/logging';
import { binary, defer, output, PASSWORD, run, tempDir } from '@pilotlight/testing';
import { afterEach, beforeAll, describe, expect, test } from 'vitest';
import { manifestOf, sh } from '../firmware/support/archives.ts';
import { ROOT as REST } from '../ipmi/clients.ts';
import { ipmi } from '../power/machine.ts';
import {
  ACCOUNTS,
  CHASSIS,
  MANAGER,
  ROOT,
  SYSTEM,
  serve,
  startRedfish,
} from '../redfish/support.ts';
import { memoryOf } from './support/processes.ts';

const MIB = 1024 * 1024;

/** What the BMC may take beyond what it has when it is ready. Past that, the kernel refuses. */
const HEADROOM_MIB = 128;

const ZEROS = Buffer.alloc(MIB);
const LEVEL = 'xyz.openbmc_project.Logging.Entry.Level.Error';

let redfish;

beforeAll(async () => {
  redfish = await startRedfish({ keepAlive: false });
  const { pid } = redfish.bmc.endpoints;
  const cap = Math.round(memoryOf(pid, 'VmData') + HEADROOM_MIB) * MIB;
  await output(run('prlimit', [`--pid=${pid}`, `--data=${cap}`]));
});

afterEach(async () => {
  expect((await redfish.admin.get(SYSTEM)).status).toBe(200);
});

const long = (length: number) => 'a'.repeat(length);
const nested = (depth: number) => '['.repeat(depth) + ']'.repeat(depth);
const said = ({ status, text }) => `${status} ${text}`;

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
    `${ROOT}/EventService/SSE?$filter=${long(1025)}`,
    undefined,
    /^400 .*filter/s,
  ],
  [
    'an asset tag of 63',
    'PATCH',
    SYSTEM,
    { AssetTag: long(64) },
    /^400 .*out of range for AssetTag/s,
  ],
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
    `${MANAGER}/EthernetInterfaces/eth0`,
    { HostName: long(65) },
    /^400 .*wrong form for HostName/s,
  ],
  [
    '16 time servers',
    'PATCH',
    `${MANAGER}/NetworkProtocol`,
    { NTP: { NTPServers: Array(17).fill('a') } },
    /^400 .*out of range for NTP/s,
  ],
])('past %s there is a refusal that says so', async (_, method, path, body, refusal) => {
  expect(said(await redfish.admin.send(method, path, body))).toMatch(refusal);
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
});

test('a disc image that is announced as too large is not fetched', async () => {
  const Image = await serve((_, response) =>
    response.writeHead(200, { 'content-length': 2 ** 40 }).write('a'),
  );
  const insert = `${SYSTEM}/VirtualMedia/CD/Actions/VirtualMedia.InsertMedia`;
  expect(said(await redfish.admin.post(insert, { Image }))).toMatch(/^507 .*16384 MiB/s);
});

test('a websocket message of more than 64 KiB closes the socket', async () => {
  const { socket, closed } = await redfish.admin.websocket('/subscribe');
  socket.send(long(65_537));
  expect(await closed).toBe(1009);
});

test('an account has 16 streams, and the BMC 20 subscriptions', async () => {
  const { admin } = redfish;
  for (let count = 0; count < 16; count++) await admin.websocket('/subscribe');
  expect(said(await admin.get(`${ROOT}/EventService/SSE`))).toMatch(/^429 .*16/s);

  const Destination = await serve((_, response) => response.end());
  const subscribe = () =>
    admin.post(`${ROOT}/EventService/Subscriptions`, { Destination, Protocol: 'Redfish' });
  for (let count = 0; count < 20; count++) {
    const { headers } = await subscribe();
    defer(() => admin.delete(headers.location));
  }
  expect(said(await subscribe())).toMatch(/^409 .*LimitExceeded/s);
});

test('an event of 16 MiB on D-Bus is refused', async () => {
  const event = { Message: long(16 * MIB), Severity: 'Error', AdditionalData: {} };
  const creating = redfish.bmc.mapper.client(LoggingCreate, LOGGING_PATH).call('Create', event);
  await expect(creating).rejects.toThrow('the limit is 16384');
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
});

const ALIASES = Array.from({ length: 30 }, (_, at) => `g${at + 1}: &g${at + 1} [*g${at}, *g${at}]`);

test.each([
  ['without end', undefined, /1 MiB|1048576|not a (regular )?file/],
  ['of more than 1 MiB', `# ${long(MIB)}`, /1 MiB|1048576/],
  ['nested more than 32 deep', `a: ${nested(100_000)}`, /deep|nest/],
  [
    'whose aliases stand for a billion values',
    ['g0: &g0 a', ...ALIASES].join('\n'),
    /200000|200,000/,
  ],
])('a config file %s is refused', async (_, content, refusal) => {
  const file = content ? join(tempDir({ 'leds.yaml': content }), 'leds.yaml') : '/dev/zero';
  const command = [binary('pilotlight-led-manager'), 'check', file];
  const { code, stderr } = await run('prlimit', [`--data=${2 * HEADROOM_MIB * MIB}`, ...command]);

  expect([code, stderr]).toEqual([1, expect.stringMatching(refusal)]);
  expect(stderr).toContain(file);
});
