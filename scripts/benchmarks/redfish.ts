import { join } from 'node:path';
import { Background, output, run, TestBmc, tempDir } from '@pilotlight/testing';
import { HttpsClient, logIn } from './https-client.ts';
import { against, type Benchmark, inTurn, medianMs } from './measure.ts';

const SYSTEM = '/redfish/v1/Systems/system';
const REQUESTS = 2000;

const BARE_SERVER = `
  const { readFileSync } = require('node:fs');
  const [head, body] = readFileSync('reply', 'utf8').split('\\r\\n\\r\\n');
  const headers = head.split('\\r\\n').slice(1).flatMap((line) => line.split(/: (.*)/, 2));
  const identity = { key: readFileSync('key'), cert: readFileSync('cert'), keepAliveTimeout: 0 };
  const server = require('node:https').createServer(identity, (_, reply) =>
    reply.writeHead(200, headers).end(body));
  server.listen(0, '127.0.0.1', () => console.log(server.address().port));`;

async function startBareServer(reply: Buffer): Promise<number> {
  const cwd = tempDir({ reply, 'server.cjs': BARE_SERVER });
  const key = ['-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:P-256', '-nodes', '-keyout', 'key'];
  await output(
    run('openssl', ['req', '-x509', ...key, '-subj', '/CN=bare', '-out', 'cert'], { cwd }),
  );

  const server = new Background(process.execPath, [join(cwd, 'server.cjs')], { cwd });
  return server.until(() => Number(server.stdout));
}

export const redfish: Benchmark = async ({ rounds }) => {
  const bmc = await TestBmc.start();
  const token = await logIn(bmc);
  const ours = await HttpsClient.of(bmc, token);
  const bare = await HttpsClient.open(await startBareServer(await ours.get(SYSTEM)), token);

  const times = await inTurn(rounds, [ours, bare], (client) =>
    medianMs(REQUESTS, () => client.get(SYSTEM)),
  );
  const base = { work: 'Redfish system GET, keep-alive', unit: 'ms' };
  return against(base, [{ name: 'bare Node HTTPS', target: 2 }], times);
};
