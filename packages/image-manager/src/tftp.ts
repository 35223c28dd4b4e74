import { createSocket, type RemoteInfo, type Socket } from 'node:dgram';
import { lookup } from 'node:dns/promises';
import { isIPv6, SocketAddress } from 'node:net';
import { withFile, writeAll } from '@pilotlight/firmware/chunks';
import { InvalidArgument } from '@pilotlight/interfaces/errors';
import { ADD_TIMEOUT_MS, ImageError, MAX_IMAGE_BYTES } from '@pilotlight/interfaces/software';
import { type Clock, errnoOf } from '@pilotlight/service';
import { sweeping } from '@pilotlight/service/sweeping';
import {
  acknowledgement,
  ErrorCode,
  errorPacket,
  parseReply,
  type Reply,
  readRequest,
} from './tftp-packets.ts';

const TFTP_PORT = 69;
const MAX_NAME_BYTES = 255;
const DEFAULT_BLOCK_BYTES = 512;
const MIN_BLOCK_BYTES = 8;

/** Fits an Ethernet frame, over IPv6 or through a tunnel too. */
const WANTED_BLOCK_BYTES = 1408;
const WRITE_BYTES = 128 * 1024;

const RETRY_MS = 1000;
const ATTEMPTS = 6;

interface Endpoint {
  address: string;
  port: number;
}

export interface TftpRequest {
  /** `HOST`, `HOST:PORT` or `[IPV6]:PORT`. */
  server: string;
  file: string;
  clock: Clock;
  signal: AbortSignal;
}

const failure = (reason: string): Error => ImageError.TransferFailed(`TFTP failed: ${reason}`);

const tooLarge = (): Error =>
  ImageError.TooLarge(`The archive is larger than ${MAX_IMAGE_BYTES} bytes`);

export function parseServer(text: string): { host: string; port: number } {
  if (isIPv6(text)) return { host: text, port: TFTP_PORT };

  const [, bracketed, name, digits] = /^(?:\[(.+)\]|([\w.-]{1,253}))(?::(\d+))?$/.exec(text) ?? [];
  const host = bracketed && isIPv6(bracketed) ? bracketed : name;
  const port = Number(digits ?? TFTP_PORT);
  if (host && port >= 1 && port <= 0xffff) return { host, port };
  throw InvalidArgument(`${JSON.stringify(text)} is not HOST, HOST:PORT or [IPV6]:PORT`);
}

/** Lock-step exchanges with one server, which answers from a port of its choice. */
class Conversation {
  #peer: Endpoint | undefined;
  #onReply: ((reply: Reply) => void) | undefined;

  constructor(
    private readonly socket: Socket,
    private readonly server: Endpoint,
    private readonly request: TftpRequest,
  ) {
    socket.on('message', (bytes, from) => this.#receive(bytes, from));
    // A packet that cannot be sent is a packet lost.
    socket.on('error', () => undefined);
  }

  send(bytes: Buffer, to: Endpoint = this.#peer ?? this.server): Promise<unknown> {
    return new Promise((done) => this.socket.send(bytes, to.port, to.address, done));
  }

  /** Sends a packet until `pick` makes something of a reply. */
  async exchange<T>(bytes: Buffer, pick: (reply: Reply) => T | undefined): Promise<T> {
    const { clock, signal, server } = this.request;

    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      signal.throwIfAborted();
      const answer = await new Promise<T | undefined>((resolve, reject) => {
        const cancel = clock.after(RETRY_MS, () => resolve(undefined));
        this.#onReply = (reply) => {
          const picked = pick(reply);
          if (reply.kind !== 'error' && picked === undefined) return;
          cancel();
          if (reply.kind !== 'error') resolve(picked);
          else reject(failure(`the server says "${reply.message}" (error ${reply.code})`));
        };
        void this.send(bytes);
      });
      if (answer !== undefined) return answer;
    }
    throw failure(`${server} does not answer`);
  }

  /** Spares the server its retries. */
  async abandon(): Promise<void> {
    if (this.#peer) await this.send(errorPacket(ErrorCode.Undefined, 'Transfer abandoned'));
  }

  #receive(bytes: Buffer, from: RemoteInfo): void {
    const reply = parseReply(bytes);
    if (!reply || from.address !== this.server.address) return;

    this.#peer ??= from;
    if (from.port === this.#peer.port) this.#onReply?.(reply);
    // A request that was sent twice has started a second transfer.
    else if (reply.kind !== 'error') {
      void this.send(errorPacket(ErrorCode.UnknownTransfer, 'Unknown transfer'), from);
    }
  }
}

function agreedBlockBytes(options: ReadonlyMap<string, string>): number {
  if (Number(options.get('tsize')) > MAX_IMAGE_BYTES) throw tooLarge();

  const bytes = Number(options.get('blksize') ?? DEFAULT_BLOCK_BYTES);
  if (Number.isInteger(bytes) && bytes >= MIN_BLOCK_BYTES && bytes <= WANTED_BLOCK_BYTES) {
    return bytes;
  }
  throw failure('the server chose a block size that was not offered');
}

async function* blocksOf(conversation: Conversation, request: TftpRequest): AsyncGenerator<Buffer> {
  const deadline = request.clock.monotonic() + ADD_TIMEOUT_MS;

  /** Acknowledges a block and waits for the next. After 65535, servers go on with 0 or with 1. */
  const blockAfter = (block: number): Promise<{ block: number; data: Buffer }> =>
    conversation.exchange(acknowledgement(block), (reply) => {
      if (reply.kind !== 'data') return undefined;
      return (block === 0xffff ? reply.block <= 1 : reply.block === block + 1) ? reply : undefined;
    });

  const first = await conversation.exchange(
    readRequest(request.file, WANTED_BLOCK_BYTES),
    (reply) =>
      reply.kind === 'options' || (reply.kind === 'data' && reply.block === 1) ? reply : undefined,
  );
  const blockBytes =
    first.kind === 'options' ? agreedBlockBytes(first.options) : DEFAULT_BLOCK_BYTES;

  let { block, data } = first.kind === 'options' ? await blockAfter(0) : first;
  for (let total = data.length; ; total += data.length) {
    if (data.length > blockBytes) throw failure('the server sent a block that is too long');
    if (total > MAX_IMAGE_BYTES) throw tooLarge();
    if (request.clock.monotonic() > deadline) throw failure('the transfer takes too long');

    yield data;
    if (data.length < blockBytes) break;
    ({ block, data } = await blockAfter(block));
  }
  await conversation.send(acknowledgement(block));
}

/** Blocks are small, so they are gathered into larger writes. */
function save(blocks: AsyncIterable<Buffer>, destination: string): Promise<void> {
  return withFile(destination, 'wx', async (file) => {
    const batch = Buffer.allocUnsafe(WRITE_BYTES + WANTED_BLOCK_BYTES);
    let filled = 0;
    for await (const block of blocks) {
      filled += block.copy(batch, filled);
      if (filled < WRITE_BYTES) continue;
      await writeAll(file, batch.subarray(0, filled));
      filled = 0;
    }
    await writeAll(file, batch.subarray(0, filled));
  });
}

/** Copies a file from a TFTP server. Throws ImageError or InvalidArgument. */
export async function fetchViaTftp(request: TftpRequest, destination: string): Promise<void> {
  const { host, port } = parseServer(request.server);
  if (!/^\P{Cc}+$/u.test(request.file) || Buffer.byteLength(request.file) > MAX_NAME_BYTES) {
    throw InvalidArgument(`A file name has 1 to ${MAX_NAME_BYTES} bytes and no control character`);
  }
  const { address, family } = await lookup(host).catch((error: unknown) => {
    throw failure(`cannot find ${host} (${errnoOf(error)})`);
  });

  // Replies are matched by their address, which the socket gives in its shortest form.
  const canonical = new SocketAddress({ address, family: family === 6 ? 'ipv6' : 'ipv4' }).address;
  const socket = createSocket(family === 6 ? 'udp6' : 'udp4');
  const conversation = new Conversation(socket, { address: canonical, port }, request);
  try {
    await save(sweeping(blocksOf(conversation, request)), destination);
  } catch (error) {
    await conversation.abandon();
    throw error;
  } finally {
    socket.close();
  }
}
