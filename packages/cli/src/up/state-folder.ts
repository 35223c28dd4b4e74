import { spawn, spawnSync } from 'node:child_process';
import {
  closeSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readlinkSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import {
  messageOf,
  privateSite,
  RUNTIME_LINK,
  SITE_FILE,
  type Site,
  UserError,
} from '@pilotlight/service';

/** The launch contract's `endpoints.json`. A front door that was left out is null. */
export interface Endpoints {
  pid: number;
  https: string | null;
  ipmiPort: number | null;
  busAddress: string;
  sysfs: string;
  /** With `--count`, in the first BMC's file: all of the BMCs, in order. */
  rack?: readonly (Endpoints & { stateDir: string })[];
}

const ENDPOINTS_FILE = 'endpoints.json';
const RUNTIME_PREFIX = 'pilotlight-run-';

/** Long enough for the janitor of a BMC that was just killed to finish. */
const LOCK_WAIT_SECONDS = '5';
const LOCK_TAKEN = 75;

/** Sweeps up after a SIGKILL: its input ends without a line. It holds the lock until it is done. */
const JANITOR = 'read -r _ || rm -rf -- "$@"';

/** The lock belongs to the open file, so it outlasts `flock` and goes with the last holder. */
function lock(stateDir: string): number {
  const descriptor = openSync(join(stateDir, 'lock'), 'a');
  const args = ['--wait', LOCK_WAIT_SECONDS, '--conflict-exit-code', String(LOCK_TAKEN), '3'];
  const { status, error, stderr } = spawnSync('flock', args, {
    stdio: ['ignore', 'ignore', 'pipe', descriptor],
  });
  if (status === 0) return descriptor;

  closeSync(descriptor);
  if (status === LOCK_TAKEN) {
    throw new UserError(`Another BMC is using ${stateDir}: stop it, or choose another --state-dir`);
  }
  throw new UserError(`Cannot lock ${stateDir}: ${error?.message ?? String(stderr).trim()}`);
}

/** The runtime folder of an earlier run that a power cut or a killed janitor left behind. */
function abandonedRuntime(link: string): string[] {
  try {
    const target = readlinkSync(link);
    return basename(target).startsWith(RUNTIME_PREFIX) ? [target] : [];
  } catch {
    return [];
  }
}

function removeAll(paths: readonly string[]): void {
  for (const path of paths) rmSync(path, { recursive: true, force: true, maxRetries: 3 });
}

function writeJson(file: string, value: unknown): void {
  try {
    writeFileSync(file, `${JSON.stringify(value, null, 2)}\n`);
  } catch (error) {
    throw new UserError(`Cannot write ${file}: ${messageOf(error)}`);
  }
}

export interface StateFolder {
  readonly site: Site;
  readonly runtimeDir: string;
  publish(endpoints: Endpoints): void;
  /** Takes back `endpoints.json`, which promises that everything answers. */
  withdraw(): void;
  release(): void;
}

/**
 * Takes a state folder for this process. Sockets and the virtual sysfs go in a runtime folder
 * elsewhere: they change all the time, and a socket's path may be only about 100 bytes long.
 */
export function claimStateFolder(stateDir: string, boardDir: string): StateFolder {
  mkdirSync(stateDir, { recursive: true, mode: 0o700 });
  const lockDescriptor = lock(stateDir);

  const link = join(stateDir, RUNTIME_LINK);
  const endpointsFile = join(stateDir, ENDPOINTS_FILE);
  removeAll([endpointsFile, ...abandonedRuntime(link)]);
  rmSync(link, { force: true });

  // Written now as well, so that a full disk is found before anything has started.
  const draft = `${endpointsFile}.tmp`;
  writeJson(draft, {});

  const runtimeDir = mkdtempSync(join(process.env.XDG_RUNTIME_DIR || tmpdir(), RUNTIME_PREFIX));
  const leftovers = [endpointsFile, draft, link, runtimeDir];
  const janitor = spawn('/bin/sh', ['-c', JANITOR, 'janitor', ...leftovers], {
    stdio: ['pipe', 'ignore', 'ignore', lockDescriptor],
    detached: true,
  });
  janitor.stdin?.on('error', () => undefined);

  const site = privateSite(runtimeDir, stateDir, boardDir);
  mkdirSync(join(site.root, 'sys'), { recursive: true });
  writeJson(join(runtimeDir, SITE_FILE), { pid: process.pid, site });
  symlinkSync(runtimeDir, link);

  return {
    site,
    runtimeDir,
    publish(endpoints) {
      writeJson(draft, endpoints);
      renameSync(draft, endpointsFile);
    },
    withdraw: () => removeAll([endpointsFile]),
    release() {
      removeAll(leftovers);
      janitor.stdin?.end('\n');
      closeSync(lockDescriptor);
    },
  };
}
