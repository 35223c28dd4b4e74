// What the BMC costs: time to start, memory, and work while nothing happens.

import { copyFileSync, existsSync, readdirSync, readFileSync, statSync, watch } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { Background, binary, output, run, TestBmc, tempDir } from '@pilotlight/testing';
import { HttpsClient } from './https-client.ts';
import { against, type Benchmark, inTurn, millisecondsOf, type Result } from './measure.ts';

const CORE_SERVICES = [
  'object-mapper',
  'ipmid',
  'led-manager',
  'image-manager',
  'item-updater',
  'watchdog',
  'logging',
  'sensor-hwmon',
];

const RACK_SIZE = 9;
const IDLE_MS = 30_000;

/** V8 gives memory back once a process has been quiet for a while. */
const SETTLING_MS = 30_000;

export const startUp: Benchmark = async ({ rounds }) => {
  const first = await TestBmc.start();
  const { stateDir } = first;
  await first.up.stop();

  async function upMs(): Promise<number> {
    const watcher = watch(stateDir);
    const ready = new Promise<void>((resolve) => {
      watcher.on('change', () => existsSync(join(stateDir, 'endpoints.json')) && resolve());
    });

    const start = performance.now();
    const args = ['up', '--state-dir', stateDir, '--https-port=0', '--ipmi-port=0'];
    const up = new Background(binary('pilotlight'), args);
    await Promise.race([ready, output(up.ended)]);
    const elapsed = performance.now() - start;

    watcher.close();
    await up.stop();
    return elapsed;
  }
  const nodeMs = (): Promise<number> => millisecondsOf(() => run(process.execPath, ['-e', '0']));

  // What it costs us to start any program is taken off both, or it would flatter the ratio.
  const spawnMs = (): Promise<number> => millisecondsOf(() => run('true', []));

  const [cost = 0, ...gross] = await inTurn(rounds, [spawnMs, upMs, nodeMs], (one) => one());
  const times = gross.map((time) => time - cost);
  return against({ work: 'up to ready', unit: 'ms' }, [{ name: 'node -e 0', target: 25 }], times);
};

function megabytes(pid: number | undefined, ...fields: string[]): number {
  const rollup = readFileSync(`/proc/${pid}/smaps_rollup`, 'utf8');
  const kilobytes = fields.map((name) =>
    Number(new RegExp(`^${name}: +(\\d+)`, 'm').exec(rollup)?.[1]),
  );
  return kilobytes.reduce((sum, value) => sum + value) / 1024;
}

function family(pid: number): number[] {
  const children = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').match(/\d+/g) ?? [];
  return [pid, ...children.map(Number).flatMap(family)];
}

/** With its children, of which the bus daemon is one. */
const pssOf = (pid: number): number =>
  family(pid).reduce((sum, member) => sum + megabytes(member, 'Pss'), 0);

const startIdleNode = (env?: NodeJS.ProcessEnv): Background =>
  new Background('node', ['-e', 'setInterval(() => {}, 1e6)'], { env });

/**
 * PSS divides a page among all who map it, so it would depend on how many other Nodes are running.
 * With a copy of its own, a process has the PSS that it has as the machine's only Node.
 */
function withOwnNode(): NodeJS.ProcessEnv {
  const folder = tempDir();
  copyFileSync(process.execPath, join(folder, 'node'));
  return { PATH: `${folder}:${process.env.PATH}` };
}

async function load(bmc: TestBmc): Promise<void> {
  const client = await HttpsClient.of(bmc);
  await output(bmc.ipmitool('power', 'on'));

  for (let round = 0; round < 200; round++) {
    await client.get('/redfish/v1/Systems/system');
    await client.get('/redfish/v1/Chassis/1/Sensors?$expand=.');
    await client.get('/xyz/openbmc_project/sensors/enumerate');
    if (round % 20 === 0) await output(bmc.ipmitool('sdr', 'elist'));
  }
}

async function wholeBmc(): Promise<Result[]> {
  const node = startIdleNode(withOwnNode());
  const bmc = await TestBmc.start({ env: withOwnNode() });
  const compared = (work: string, target?: number): Result[] =>
    against(
      { work, unit: 'MB' },
      [{ name: 'idle Node', target }],
      [pssOf(bmc.endpoints.pid), megabytes(node.child.pid, 'Pss')],
    );

  await load(bmc);
  const atOnce = compared('PSS of up, as a load ends', 2.5);
  await delay(SETTLING_MS);
  const settled = compared(`PSS of up, ${SETTLING_MS / 1000} s later`, 2.5);

  await Promise.all([node.stop(), bmc.up.stop()]);
  return [...atOnce, ...settled];
}

async function rack(): Promise<Result> {
  const one = await TestBmc.start({ env: withOwnNode() });
  const many = await TestBmc.start({ env: withOwnNode(), args: [`--count=${RACK_SIZE}`] });
  await delay(SETTLING_MS);

  const ours = (pssOf(many.endpoints.pid) - pssOf(one.endpoints.pid)) / (RACK_SIZE - 1);
  await Promise.all([one.up.stop(), many.up.stop()]);
  return { work: 'PSS of each further BMC of a rack', unit: 'MB', ours, target: 15 };
}

async function servicesAlone(): Promise<Result[]> {
  const node = startIdleNode();
  const bmc = await TestBmc.start({ args: CORE_SERVICES.map((name) => `--without=${name}`) });
  const services: Background[] = [];
  for (const name of CORE_SERVICES) {
    services.push(await bmc.serve(name, ...(name === 'item-updater' ? ['--item=bmc'] : [])));
  }
  await delay(SETTLING_MS);

  const privateOf = ({ child }: Background): number =>
    megabytes(child.pid, 'Private_Dirty', 'Private_Clean');
  return services.flatMap((service, index) =>
    against(
      { work: `Private memory of ${CORE_SERVICES[index]}`, unit: 'MB' },
      [{ name: 'idle Node', target: 2.2 }],
      [privateOf(service), privateOf(node)],
    ),
  );
}

export const memory: Benchmark = async () => [
  ...(await wholeBmc()),
  await rack(),
  ...(await servicesAlone()),
];

/** The time that every thread of a process and of its children has spent running. */
function cpuMs(pid: number): number {
  const threads = family(pid).flatMap((member) =>
    readdirSync(`/proc/${member}/task`).map((thread) => `/proc/${member}/task/${thread}/schedstat`),
  );
  return (
    threads.reduce((sum, file) => sum + Number.parseInt(readFileSync(file, 'utf8'), 10), 0) / 1e6
  );
}

export const idle: Benchmark = async () => {
  const { stateDir, endpoints } = await TestBmc.start({ stateDir: tempDir() });
  await delay(SETTLING_MS);

  const since = Date.now();
  const before = cpuMs(endpoints.pid);
  await delay(IDLE_MS);
  const share = (100 * (cpuMs(endpoints.pid) - before)) / IDLE_MS;

  const stored = readdirSync(stateDir, { recursive: true, encoding: 'utf8' }).filter(
    (name) => !/^run(\/|$)/.test(name),
  );
  const written = stored.filter((name) => statSync(join(stateDir, name)).ctimeMs >= since);
  return [
    { work: 'Idle, share of a core', unit: '%', ours: share, target: 1 },
    { work: 'Idle, stored files written', unit: 'files', ours: written.length, target: 0 },
  ];
};
