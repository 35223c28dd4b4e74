import { existsSync } from 'node:fs';
import { isIP } from 'node:net';
import { join, resolve } from 'node:path';
import {
  assetPath,
  BOARD_FILE,
  createLog,
  defaultStateDir,
  logStrayRejections,
  parseFlags,
  preferSmallHeap,
  UserError,
  untilSignalled,
} from '@pilotlight/service';
import { banner } from './banner.ts';
import { MAX_PORT, UP_FLAGS, type UpFlags } from './flags.ts';
import { Rack } from './rack.ts';

function checkedFlags(args: readonly string[]): UpFlags {
  const flags = parseFlags(UP_FLAGS, args);
  const bind = flags.bind === 'localhost' ? '127.0.0.1' : flags.bind;

  if (!isIP(bind)) throw new UserError(`--bind: "${bind}" is not an IP address`);
  if (flags['state-dir'] === '') throw new UserError('--state-dir: the path is empty');
  if (Math.max(flags['https-port'], flags['ipmi-port']) + (flags.count ?? 1) - 1 > MAX_PORT) {
    throw new UserError(`--count: the ports would run past ${MAX_PORT}`);
  }
  return { ...flags, bind };
}

function boardDirectory(flags: UpFlags): string {
  const directory = resolve(flags.board ?? assetPath('virtual-board', 'boards', 'demo'));
  if (existsSync(join(directory, BOARD_FILE))) return directory;
  throw new UserError(`--board: ${directory} has no ${BOARD_FILE}`);
}

/** `pilotlight up`: a private bus and every service in this process, until a signal ends it. */
export async function up(args: readonly string[]): Promise<void> {
  const flags = checkedFlags(args);
  const log = createLog(flags['log-level']);
  logStrayRejections(log);
  preferSmallHeap();

  let onFailure: (error: unknown) => void = () => undefined;
  const failure = new Promise<never>((_, reject) => {
    onFailure = reject;
  });
  const signalled = untilSignalled();

  const stateDir = resolve(flags['state-dir'] ?? defaultStateDir());
  const rack = new Rack({ flags, stateDir, boardDir: boardDirectory(flags), log, onFailure });
  try {
    process.stdout.write(banner(await rack.start()));
    rack.publish();
    await Promise.race([signalled, failure]);
  } finally {
    await rack.stop();
  }
  process.exit(0);
}
