import { BUILT_IN_INTERFACES, isObjectPath, type Mapper } from '@pilotlight/bus';
import { UserError } from '@pilotlight/service';
import { defineCommands, type GlobalArgs, print, withBmc } from '@pilotlight/service/cli';

const TIMEOUT = { type: 'number', describe: 'Give up after this many seconds' } as const;

/** Node's timers go no further. */
const MAX_TIMEOUT_SECONDS = 2_000_000;

function objectPath(text: string): string {
  if (isObjectPath(text)) return text;
  throw new UserError(`"${text}" is not an object path`);
}

/** Connects and waits. `outstanding` says what is still awaited, and is empty at the end. */
async function waitUntilNone(
  args: GlobalArgs & { timeout: number | undefined },
  outstanding: (mapper: Mapper) => Promise<readonly string[]>,
): Promise<void> {
  const { timeout } = args;
  if (timeout !== undefined && !(timeout > 0 && timeout <= MAX_TIMEOUT_SECONDS)) {
    throw new UserError(`--timeout: expected seconds, above 0 and up to ${MAX_TIMEOUT_SECONDS}`);
  }
  let awaited: readonly string[] = ['the mapper'];

  await withBmc(args, async ({ mapper }) => {
    // The first look is not timed, so that a short time-out on a busy BMC still gets an answer.
    awaited = await outstanding(mapper).catch(() => awaited);
    if (awaited.length === 0) return;

    const signal =
      timeout === undefined ? undefined : AbortSignal.timeout(Math.ceil(timeout * 1000));
    try {
      await mapper.until(async () => {
        awaited = await outstanding(mapper);
        return awaited.length === 0;
      }, signal);
    } catch (error) {
      throw signal?.aborted ? new UserError(`Timed out waiting for ${awaited.join(', ')}`) : error;
    }
  });
}

async function missingPaths(mapper: Mapper, paths: readonly string[]): Promise<string[]> {
  const present = await Promise.all(paths.map((path) => mapper.has(path)));
  return paths.filter((_, index) => !present[index]);
}

export default defineCommands((cli) =>
  cli
    .command(
      'wait <paths..>',
      'Wait until all of these objects exist',
      (wait) =>
        wait
          .positional('paths', { type: 'string', array: true, demandOption: true })
          .option('timeout', TIMEOUT),
      (args) => {
        const paths = args.paths.map(objectPath);
        return waitUntilNone(args, (mapper) => missingPaths(mapper, paths));
      },
    )
    .command(
      'subtree-remove <target>',
      'Wait until nothing below NAMESPACE has INTERFACE',
      (remove) =>
        remove
          .positional('target', {
            type: 'string',
            describe: 'NAMESPACE:INTERFACE',
            demandOption: true,
          })
          .option('timeout', TIMEOUT),
      (args) => {
        const [, root, name] = /^([^:]+):([^:]+)$/.exec(args.target) ?? [];
        if (!root || !name) throw new UserError(`"${args.target}" is not NAMESPACE:INTERFACE`);
        objectPath(root.replace(/(?<=.)\/$/, ''));

        return waitUntilNone(args, async (mapper) =>
          (await mapper.subtreePaths(root, [name])).map((path) => `${path} to lose ${name}`),
        );
      },
    )
    .command(
      'get-service <path>',
      'Print the name of a service that has this object',
      (get) => get.positional('path', { type: 'string', demandOption: true }),
      (args) =>
        withBmc(args, async ({ mapper }) => {
          // Of several owners, one for which the path only leads elsewhere is the least use.
          const owners = Object.entries(await mapper.getObject(objectPath(args.path)));
          const [service = ''] =
            owners.find(([, names]) => names.length > BUILT_IN_INTERFACES.length) ??
            owners[0] ??
            [];
          print(args, { service }, service);
        }),
    )
    .command(
      'list [root]',
      'List the objects below a path',
      (list) =>
        list.positional('root', { type: 'string', default: '/' }).option('interface', {
          type: 'string',
          array: true,
          describe: 'Only objects with one of these',
        }),
      (args) =>
        withBmc(args, async ({ mapper }) => {
          const query = { subtree: args.root, depth: 0, interfaces: args.interface ?? [] };
          const subtree = await mapper.raw.call('GetSubTree', query);
          print(args, subtree, Object.keys(subtree));
        }),
    ),
);
