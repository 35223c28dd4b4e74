import { resolve } from 'node:path';
import { type Bus, type Client, StandardError } from '@pilotlight/bus';
import {
  CD_DRIVE_PATH,
  INSERT_TIMEOUT_MS,
  LocalMedia,
  VIRTUAL_MEDIA_SERVICE,
  VirtualMedia,
} from '@pilotlight/interfaces/virtual-media';
import { UserError } from '@pilotlight/service';
import { defineCommands, type GlobalArgs, print, table, withBmc } from '@pilotlight/service/cli';
import { withFeed } from './feed.ts';
import { MIB } from './options.ts';

const PASSWORD_VARIABLE = 'PILOTLIGHT_MEDIA_PASSWORD';
const PATIENCE = { timeoutMs: INSERT_TIMEOUT_MS };
const CLEAR_LINE = '\r\x1b[K';

type DriveClient = Client<typeof VirtualMedia>;

interface InsertArgs {
  image: string;
  user?: string;
  insecure?: boolean;
}

const inMiB = (bytes: bigint): string => `${(Number(bytes) / MIB).toFixed(1)} MiB`;

const progressOf = (transferred: bigint, size: bigint): string =>
  size > 0n ? `${inMiB(transferred)} of ${inMiB(size)}` : inMiB(transferred);

/** Makes a change, and prints the state that it leaves. */
function operate(
  args: GlobalArgs,
  change?: (drive: DriveClient, bus: Bus) => unknown,
): Promise<void> {
  return withBmc(args, async ({ bus }) => {
    const drive = bus.client(VirtualMedia, VIRTUAL_MEDIA_SERVICE, CD_DRIVE_PATH);
    await drive.get('State').catch((error: unknown) => {
      if (!StandardError.UnknownObject.is(error)) throw error;
      throw new UserError('This board has no CD drive: its board.yaml has no virtualMedia section');
    });
    await change?.(drive, bus);

    const { State, Image, ImageName, Size, Transferred, LastError } = await drive.getAll();
    const status = {
      state: State,
      image: Image,
      imageName: ImageName,
      size: Size,
      transferred: Transferred,
      lastError: LastError,
    };
    const rows = [
      ['State', State],
      ['Image', Image],
      ['Size', State === 'Loading' ? progressOf(Transferred, Size) : Size > 0n && inMiB(Size)],
      ['Last error', LastError],
    ];
    print(args, status, table(rows.filter(([, value]) => value)));
  });
}

function load({ image, user, insecure }: InsertArgs, drive: DriveClient, bus: Bus): Promise<void> {
  if (/^[a-z][a-z\d+.-]*:\/\//i.test(image)) {
    const password = user === undefined ? '' : (process.env[PASSWORD_VARIABLE] ?? '');
    const request = { url: image, userName: user ?? '', password, verifyCertificate: !insecure };
    return drive.call('Insert', request, PATIENCE);
  }

  const path = resolve(image);
  const local = bus.client(LocalMedia, VIRTUAL_MEDIA_SERVICE, CD_DRIVE_PATH);
  return withFeed(path, (feed) => local.call('InsertFile', { path, feed }, PATIENCE));
}

async function insert(args: InsertArgs, drive: DriveClient, bus: Bus): Promise<void> {
  const { stderr } = process;
  let size = 0n;
  await drive.onChange(({ Size, Transferred }) => {
    size = Size ?? size;
    if (stderr.isTTY && Transferred) stderr.write(`${CLEAR_LINE}${progressOf(Transferred, size)}`);
  });

  // The insert then fails, and says why.
  const cancel = (): void => void drive.call('Eject').catch(() => undefined);
  process.once('SIGINT', cancel);
  try {
    await load(args, drive, bus);
  } finally {
    process.off('SIGINT', cancel);
    if (stderr.isTTY) stderr.write(CLEAR_LINE);
  }
}

export default defineCommands((cli) =>
  cli
    .command(
      'status',
      'Show what is in the drive',
      (command) => command,
      (args) => operate(args),
    )
    .command(
      'insert <image>',
      'Copy an ISO image to the BMC and put it in the drive',
      (command) =>
        command
          .positional('image', {
            type: 'string',
            demandOption: true,
            describe: 'An HTTP or HTTPS URL, or a file',
          })
          .option('user', {
            type: 'string',
            describe: `User name for the server; the password is taken from ${PASSWORD_VARIABLE}`,
          })
          .option('insecure', {
            type: 'boolean',
            describe: "Do not verify the server's certificate",
          }),
      (args) => operate(args, (drive, bus) => insert(args, drive, bus)),
    )
    .command(
      'eject',
      'Empty the drive, or cancel an insert',
      (command) => command,
      (args) => operate(args, (drive) => drive.call('Eject')),
    ),
);
