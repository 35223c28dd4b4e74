// What libgpiod's tools take and print. Versions 1 and 2 agree on little but the tools' names.

import { runTool, UserError } from '@pilotlight/service';

export interface Address {
  /** Such as `gpiochip0`. */
  chip: string;
  offset: number;
}

/** Command lines. No word of them needs quoting for a shell. */
export interface Dialect {
  /** Prints the levels on one line, as `0 1`. */
  get(chip: string, offsets: readonly number[]): string[];
  /** Prints a line for each edge, as `OFFSET:1` if it rises and with another digit if it falls. */
  monitor(chip: string, offsets: readonly number[]): string[];
  /** Succeeds once the level is set, and leaves a process behind that holds the line. */
  hold(address: Address, isHigh: boolean): string[];
}

const EDGE_FORMAT = '--format=%o:%e';

const setting = (offset: number, isHigh: boolean): string => `${offset}=${Number(isHigh)}`;

const VERSION_1: Dialect = {
  get: (chip, offsets) => ['gpioget', chip, ...offsets.map(String)],
  monitor: (chip, offsets) => [
    'gpiomon',
    '--line-buffered',
    EDGE_FORMAT,
    chip,
    ...offsets.map(String),
  ],
  hold: ({ chip, offset }, isHigh) => [
    'gpioset',
    '--mode=signal',
    '--background',
    chip,
    setting(offset, isHigh),
  ],
};

const VERSION_2: Dialect = {
  get: (chip, offsets) => ['gpioget', '--numeric', `--chip=${chip}`, ...offsets.map(String)],
  monitor: (chip, offsets) => ['gpiomon', EDGE_FORMAT, `--chip=${chip}`, ...offsets.map(String)],
  hold: ({ chip, offset }, isHigh) => [
    'gpioset',
    '--daemonize',
    `--chip=${chip}`,
    setting(offset, isHigh),
  ],
};

/** From what a tool prints for `--version`. */
export function dialectOf(version: string): Dialect {
  const major = /\(libgpiod\) v(\d+)\./.exec(version)?.[1];
  if (major === '1') return VERSION_1;
  if (major === '2') return VERSION_2;
  throw new UserError(`libgpiod 1 or 2 is needed, not "${version.split('\n', 1)}"`);
}

/** Finds a line in what gpioinfo prints. */
export function addressIn(listing: string, name: string): Address {
  const found: Address[] = [];
  let chip = '';

  for (const row of listing.split('\n')) {
    chip = /^(gpiochip\d+) - /.exec(row)?.[1] ?? chip;
    const [, offset, lineName] = /^\s+line\s+(\d+):\s+"([^"]*)"/.exec(row) ?? [];
    if (lineName === name) found.push({ chip, offset: Number(offset) });
  }

  const [address, twin] = found;
  if (!address) throw new UserError('the board has no line of that name');
  if (!twin) return address;
  const places = found.map((one) => `${one.chip} ${one.offset}`).join(' and ');
  throw new UserError(`several lines have that name: ${places}`);
}

/** A tool that takes longer is stuck on a hung bus. */
export const TOOL_LIMIT_MS = 10_000;

export async function outputOf([tool = '', ...args]: readonly string[]): Promise<string> {
  return (await runTool(tool, args, AbortSignal.timeout(TOOL_LIMIT_MS))).stdout;
}

/** The tools that are installed. */
export class Tools {
  #dialect: Dialect | undefined;
  #survey: Promise<{ dialect: Dialect; listing: string }> | undefined;

  /** Places are not remembered, because a chip that comes back may have another number. */
  async locate(name: string): Promise<{ dialect: Dialect; address: Address }> {
    this.#survey ??= this.#look().finally(() => {
      this.#survey = undefined;
    });
    const { dialect, listing } = await this.#survey;
    return { dialect, address: addressIn(listing, name) };
  }

  async #look(): Promise<{ dialect: Dialect; listing: string }> {
    this.#dialect ??= dialectOf(await outputOf(['gpioinfo', '--version']));
    return { dialect: this.#dialect, listing: await outputOf(['gpioinfo']) };
  }
}
