import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { connect } from 'node:net';
import { connect as connectSecurely } from 'node:tls';
import { defer, PASSWORD } from '@pilotlight/testing';
import { expect, test } from 'vitest';
import { Login, openSession, statusOf } from '../../packages/net-ipmid/test/client.ts';
import { MAX_CONNECTIONS_PER_ADDRESS } from '../../packages/web/src/http/limits.ts';
import { ipmiShell } from '../lan/clients.ts';
import { truth, untilBooted } from '../power/machine.ts';
import { RESET, SESSIONS, startRedfish } from '../redfish/support.ts';

const GUESSERS = 40;

const SLOW_BEGINNINGS = [
  'GET /redfish/v1 HTTP/1.1\r\nHost: bmc\r\n',
  'POST /login HTTP/1.1\r\nHost: bmc\r\nContent-Type: application/json\r\nContent-Length: 99\r\n\r\n{',
];

const IPMI_GUESSERS = 10;
const [OPEN_SESSION_RESPONSE, RAKP_2] = [0x11, 0x13];
const WRONG_PASSWORD = 0x0f;

/** Whole RMCP+ logins, each begun as the last is refused. Returns the way to stop. */
async function guessOverIpmi(port: number, refusals: Set<number>) {
  const socket = createSocket('udp4');
  socket.connect(port, '127.0.0.1');
  await once(socket, 'connect');
  defer(() => socket.close());

  const login = new Login('root', 'guess');
  socket.on('message', (reply) => {
    const type = statusOf(reply) === 0 ? reply[5] : undefined;
    if (type === OPEN_SESSION_RESPONSE) return socket.send(login.rakp1(reply));
    if (type === RAKP_2) return socket.send(login.rakp3(reply));
    refusals.add(statusOf(reply));
    socket.send(openSession(17));
  });
  socket.send(openSession(17));
  return () => socket.removeAllListeners('message');
}

test('in a flood of bad logins and slow connections, a user can still power the host off', async () => {
  const { bmc, nobody, session } = await startRedfish({ keepAlive: false });
  const user = await session();
  await user.post(RESET, { ResetType: 'On' });
  await untilBooted(bmc, 1);
  const stream = await user.events('/redfish/v1/EventService/SSE');
  const shell = await ipmiShell(bmc);

  // More than there is room for, all from the user's own address, and each stalled somewhere.
  const address = { host: '127.0.0.1', port: Number(new URL(nobody.origin).port) };
  const slow = Array.from({ length: 2 * MAX_CONNECTIONS_PER_ADDRESS }, (_, index) => {
    const beginning = SLOW_BEGINNINGS[index % 4];
    const socket = beginning
      ? connectSecurely({ ...address, rejectUnauthorized: false })
      : connect(address);
    if (beginning) socket.write(beginning);
    defer(() => socket.destroy());
    return socket.on('error', () => undefined).resume();
  });
  const stillOpen = () => slow.filter(({ destroyed }) => !destroyed).length;
  await expect.poll(stillOpen).toBeLessThanOrEqual(MAX_CONNECTIONS_PER_ADDRESS);

  const answers = new Set();
  let isFlooding = true;
  const guessers = Array.from({ length: GUESSERS }, async (_, index) => {
    while (isFlooding) {
      const guess = nobody.post(SESSIONS, { UserName: 'root', Password: `guess-${index}` });
      answers.add(
        await guess.then(
          ({ status }) => status,
          () => 'dropped',
        ),
      );
    }
  });

  const refusals = new Set<number>();
  const ipmiGuessers = await Promise.all(
    Array.from({ length: IPMI_GUESSERS }, () => guessOverIpmi(bmc.endpoints.ipmiPort, refusals)),
  );

  try {
    await expect.poll(() => answers).toContain(401);
    await expect.poll(() => refusals).toContain(WRONG_PASSWORD);
    // Until it has been read, the user's request is a stranger's too, and it can be dropped.
    const powerOff = () => user.post(RESET, { ResetType: 'ForceOff' });
    await expect.poll(async () => (await powerOff()).status).toBe(204);
    await expect.poll(() => truth(bmc).get('Powered')).toBe(false);
    await expect.poll(() => JSON.stringify(stream.received)).toContain('ResourcePoweredOff');
    expect((await shell.finish('chassis power status')).stdout).toContain('Power is off');
  } finally {
    isFlooding = false;
    for (const stop of ipmiGuessers) stop();
    await Promise.all(guessers);
  }

  expect([401, 503, 'dropped']).toEqual(expect.arrayContaining([...answers]));
  // The guesses whose connections were dropped may still be waiting for their checks.
  const logIn = () => nobody.post(SESSIONS, { UserName: 'root', Password: PASSWORD });
  await expect.poll(async () => (await logIn()).status).toBe(201);
});
