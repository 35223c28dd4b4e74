import { existsSync } from 'node:fs';
import { isIP, isIPv6 } from 'node:net';
import { join, resolve } from 'node:path';
import {
  assetPath,
  BOARD_FILE,
  createLog,
  defaultStateDir,
  logStrayRejections,
  parseFlags,
  type RunningService,
  type Site,
  UserError,
  untilSignalled,
} from '@pilotlight/service';
import { banner } from './banner.ts';
import { UP_FLAGS, type UpFlags } from './flags.ts';
import { planInstances } from './plan.ts';
import { claimStateFolder, type Endpoints } from './state-folder.ts';
import { Supervisor } from './supervisor.ts';

/** A server that listens on every address is reached, from this machine, on loopback. */
const LOOPBACK_FOR: Record<string, string> = { '0.0.0.0': '127.0.0.1', '::': '::1' };

function checkedFlags(args: readonly string[]): UpFlags {
  const flags = parseFlags(UP_FLAGS, args);
  const bind = flags.bind === 'localhost' ? '127.0.0.1' : flags.bind;
  if (!isIP(bind)) throw new UserError(`--bind: "${bind}" is not an IP address`);
  if (flags['state-dir'] === '') throw new UserError('--state-dir: the path is empty');
  return { ...flags, bind };
}

function boardDirectory(flags: UpFlags): string {
  const directory = resolve(flags.board ?? assetPath('virtual-board', 'boards', 'demo'));
  if (existsSync(join(directory, BOARD_FILE))) return directory;
  throw new UserError(`--board: ${directory} has no ${BOARD_FILE}`);
}

function endpointsOf(site: Site, host: string, services: readonly RunningService[]): Endpoints {
  const portOf = (name: string): number | null =>
    services.find((service) => service.name === name)?.port ?? null;
  const httpsPort = portOf('web');

  return {
    pid: process.pid,
    https: httpsPort === null ? null : `https://${isIPv6(host) ? `[${host}]` : host}:${httpsPort}`,
    ipmiPort: portOf('net-ipmid'),
    busAddress: site.busAddress,
    sysfs: join(site.root, 'sys'),
  };
}

/** `pilotlight up`: a private bus and every service in this process, until a signal ends it. */
export async function up(args: readonly string[]): Promise<void> {
  const flags = checkedFlags(args);
  const instances = planInstances(flags);
  const stateDir = resolve(flags['state-dir'] ?? defaultStateDir());
  const host = LOOPBACK_FOR[flags.bind] ?? flags.bind;
  const log = createLog(flags['log-level']);
  logStrayRejections(log);

  let onFailure: (error: unknown) => void = () => undefined;
  const failure = new Promise<never>((_, reject) => {
    onFailure = reject;
  });
  const signalled = untilSignalled();

  const folder = claimStateFolder(stateDir, boardDirectory(flags));
  const { site, runtimeDir } = folder;
  const isComplete = flags.without.length === 0;
  const supervisor = new Supervisor({ site, runtimeDir, instances, isComplete, log, onFailure });

  try {
    const services = await supervisor.start();
    const endpoints = endpointsOf(site, host, services);
    const generatedPassword = services.find((one) => one.generatedPassword)?.generatedPassword;

    process.stdout.write(banner({ endpoints, host, stateDir, generatedPassword }));
    folder.publish(endpoints);
    await Promise.race([signalled, failure]);
  } finally {
    folder.withdraw();
    await supervisor.stop();
    folder.release();
  }
  process.exit(0);
}
