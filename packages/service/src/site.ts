// Where a service or an operator's command finds the bus, the board and its files.

import { existsSync, readFileSync, readlinkSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { addressOfSocket, SYSTEM_BUS_ADDRESS, socketPathOf } from '@pilotlight/bus';
import { UserError } from './errors.ts';

/** The places that all services of one BMC share. */
export interface Site {
  readonly busAddress: string;
  /** The bus is known to be dbus-daemon: see `BusOptions`. */
  readonly busWritesAtOnce?: boolean;
  readonly boardDir: string;
  /** Holds a folder per service that survives a power cut. */
  readonly stateDir: string;
  /** Holds a folder per service that survives its restart but not the BMC's. */
  readonly runDir: string;
  /** Where the machine's `/sys`, `/dev`, `/etc` and `/tmp` are: `/`, or the virtual board. */
  readonly root: string;
}

const SYSTEM_SITE: Site = {
  busAddress: SYSTEM_BUS_ADDRESS,
  boardDir: '/etc/pilotlight/board',
  stateDir: '/var/lib/pilotlight',
  runDir: '/run/pilotlight',
  root: '/',
};

/** In the state folder of a running `up`: a link to its runtime folder. */
export const RUNTIME_LINK = 'run';

/** In the runtime folder of a running `up`: its process id and `Site`. */
export const SITE_FILE = 'site.json';

export function defaultStateDir(): string {
  return join(process.env.XDG_STATE_HOME || join(homedir(), '.local', 'state'), 'pilotlight');
}

/** The layout of a BMC that keeps all that is not durable in one runtime folder. */
export function privateSite(runtimeDir: string, stateDir: string, boardDir: string): Site {
  return {
    busAddress: addressOfSocket(join(runtimeDir, 'bus')),
    busWritesAtOnce: true,
    boardDir,
    stateDir,
    runDir: join(runtimeDir, 'services'),
    root: join(runtimeDir, 'root'),
  };
}

/** The site of the `up` that lives in a runtime folder, if one does. */
function runningSite(runtimeDir: () => string): Site | undefined {
  try {
    const { pid, site } = JSON.parse(readFileSync(join(runtimeDir(), SITE_FILE), 'utf8'));
    process.kill(pid, 0);
    return site;
  } catch {
    return undefined;
  }
}

const runningIn = (stateDir: string): Site | undefined =>
  runningSite(() => readlinkSync(join(stateDir, RUNTIME_LINK)));

/** Tries `--state-dir`, DBUS_SYSTEM_BUS_ADDRESS, a running default `up`, then the system bus. */
export function findSite(stateDirFlag: string | undefined): Site {
  const busAddress = process.env.DBUS_SYSTEM_BUS_ADDRESS;
  const { PILOTLIGHT_BOARD, PILOTLIGHT_ROOT } = process.env;
  const system = {
    ...SYSTEM_SITE,
    boardDir: resolve(PILOTLIGHT_BOARD || SYSTEM_SITE.boardDir),
    root: resolve(PILOTLIGHT_ROOT || SYSTEM_SITE.root),
  };

  if (stateDirFlag !== undefined) {
    const stateDir = resolve(stateDirFlag);
    const running = runningIn(stateDir);
    if (running) return running;
    if (busAddress) return { ...system, busAddress, stateDir, runDir: join(stateDir, 'volatile') };

    // Falling back to the system bus would aim a command at another machine than was meant.
    const reason = existsSync(stateDir) ? 'start one with "pilotlight up"' : 'it does not exist';
    throw new UserError(`No BMC is running in ${stateDir}: ${reason}`);
  }

  if (busAddress) {
    return runningSite(() => dirname(socketPathOf(busAddress))) ?? { ...system, busAddress };
  }
  return runningIn(defaultStateDir()) ?? system;
}
