// What a well-behaved server never shows. The system tests fetch from tftpd-hpa.

import { createSocket } from 'node:dgram';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { systemClock } from '@pilotlight/service';
import { defer, tempDir } from '@pilotlight/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fetchViaTftp, parseServer } from '../src/tftp.ts';
import { parseReply } from '../src/tftp-packets.ts';

const bytes = (text) => Buffer.from(text, 'latin1');

/**
 * Fetches from a server that answers each packet with the next list of replies. A retry is due
 * only when the server has nothing to say, so that no outcome depends on speed.
 */
async function fetchFrom(...script) {
  const socket = createSocket('udp4');
  await new Promise((bound) => socket.bind(0, '127.0.0.1', bound));
  defer(() => socket.close());

  const heard = [];
  let timeOut;
  socket.on('message', (packet, { port }) => {
    heard.push(packet.toString('latin1'));
    const replies = script.shift() ?? [];
    for (const reply of replies) socket.send(bytes(reply), port, '127.0.0.1');
    if (replies.length === 0) timeOut();
  });
  const after = (_ms, work) => {
    timeOut = work;
    return () => {};
  };

  const destination = join(tempDir(), 'image');
  const clock = { monotonic: systemClock.monotonic, after };
  const server = `127.0.0.1:${socket.address().port}`;
  await fetchViaTftp(
    { server, file: 'f', clock, signal: new AbortController().signal },
    destination,
  );
  return { heard, content: readFileSync(destination, 'latin1') };
}

test('lost, repeated and stray packets do not change the file', async () => {
  const request = '\0\x01f\0octet\0blksize\x001408\0tsize\x000\0';
  const { heard, content } = await fetchFrom(
    [],
    ['\0\x06BLKSIZE\x008\0'],
    ['\0\x03\0\x01abcdefgh'],
    [],
    ['\0\x03\0\x01abcdefgh', 'junk', '\0\x03\0\x09early', '\0\x03\0\x02ijklmnop'],
    ['\0\x03\0\x03'],
  );

  expect(content).toBe('abcdefghijklmnop');
  expect(heard.slice(0, 6)).toEqual([
    request,
    request,
    ...[0, 1, 1, 2].map((block) => `\0\x04\0${String.fromCharCode(block)}`),
  ]);
});

test.each([
  ['is silent', [], /does not answer/],
  ['falls silent', [[`\0\x03\0\x01${'x'.repeat(512)}`]], /does not answer/],
  ['announces too much', [['\0\x06tsize\x00999999999999\0']], /larger than/],
  ['picks its own block size', [['\0\x06blksize\x0065000\0']], /not offered/],
  ['sends too long a block', [[`\0\x03\0\x01${'x'.repeat(513)}`]], /too long/],
  ['refuses', [['\0\x05\0\x02Access violation\0']], /"Access violation" \(error 2\)/],
])('a server that %s is an error', async (_what, script, reason) => {
  await expect(fetchFrom(...script)).rejects.toThrow(reason);
});

test('a server is HOST, HOST:PORT or [IPV6]:PORT', () => {
  expect(['tftp.example', '127.0.0.1:6969', '::1', '[::1]:70'].map(parseServer)).toEqual([
    { host: 'tftp.example', port: 69 },
    { host: '127.0.0.1', port: 6969 },
    { host: '::1', port: 69 },
    { host: '::1', port: 70 },
  ]);
  for (const text of ['', 'a b', 'host:0', 'host:65536', '[x]:1', 'host/file']) {
    expect(() => parseServer(text)).toThrow(/is not HOST/);
  }
});

test('any packet is a reply or nothing', () => {
  fc.assert(
    fc.property(fc.nat(7), fc.uint8Array(), (opcode, rest) => {
      const kind = parseReply(Buffer.from([0, opcode, ...rest]))?.kind;
      expect(kind).toBe(
        rest.length < 2 ? undefined : { 3: 'data', 5: 'error', 6: 'options' }[opcode],
      );
    }),
  );
});
