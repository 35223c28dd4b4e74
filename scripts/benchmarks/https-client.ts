import { once } from 'node:events';
import { connect, type TLSSocket } from 'node:tls';
import { output, PASSWORD, type TestBmc } from '@pilotlight/testing';
import { defer } from '@pilotlight/testing/cleanup';

export async function logIn(bmc: TestBmc): Promise<string> {
  const credentials = JSON.stringify({ UserName: 'root', Password: PASSWORD });
  const url = `${bmc.endpoints.https}/redfish/v1/SessionService/Sessions`;
  const reply = await output(bmc.curl('--include', '--fail', '--json', credentials, url));
  return /^x-auth-token: (\S+)/im.exec(reply)?.[1] ?? '';
}

/** One kept-alive connection. It does far less than Node's client, so the server is what is timed. */
export class HttpsClient {
  static async open(port: number, token: string): Promise<HttpsClient> {
    const socket = connect({ host: '127.0.0.1', port, rejectUnauthorized: false });
    defer(() => socket.destroy());
    await once(socket.setNoDelay(), 'secureConnect');
    return new HttpsClient(socket, token);
  }

  static async of(bmc: TestBmc, token?: string): Promise<HttpsClient> {
    return HttpsClient.open(Number(new URL(bmc.endpoints.https).port), token ?? (await logIn(bmc)));
  }

  private constructor(
    private readonly socket: TLSSocket,
    private readonly token: string,
  ) {}

  /** The whole reply, with its head. Anything but 200 is an error. */
  get(path: string): Promise<Buffer> {
    const { socket, token } = this;

    return new Promise((resolve, reject) => {
      const chunks: Buffer[] = [];
      let missing: number | undefined;
      const closed = (): void => reject(new Error(`The server hung up on ${path}`));

      function take(chunk: Buffer): void {
        if (missing === undefined) {
          const head = chunk.toString('latin1', 0, chunk.indexOf('\r\n\r\n') + 4);
          if (!head.startsWith('HTTP/1.1 200')) reject(new Error(`${path}: ${chunk}`));
          missing = head.length + Number(/^content-length: (\d+)/im.exec(head)?.[1]);
        }
        chunks.push(chunk);
        missing -= chunk.length;
        if (missing > 0) return;

        socket.off('data', take).off('close', closed);
        resolve(Buffer.concat(chunks));
      }

      if (socket.destroyed) closed();
      socket.on('data', take).once('close', closed);
      socket.write(`GET ${path} HTTP/1.1\r\nHost: localhost\r\nX-Auth-Token: ${token}\r\n\r\n`);
    });
  }
}
