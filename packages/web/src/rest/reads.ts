import type { IntrospectedMember } from '@pilotlight/bus';
import { Association } from '@pilotlight/interfaces/association';
import type { Call } from '../http/call.ts';
import type { Route } from '../http/route.ts';
import { type Dialect, flatten, type Snapshot } from './dialect.ts';
import { success } from './envelope.ts';
import { type Facet, named, noSuchProperty, type Objects } from './objects.ts';
import { isReachable, roleToRead } from './policy.ts';

const byName = <T extends { name: string }>(items: T[], describe: (item: T) => unknown): unknown =>
  Object.fromEntries(items.map((item) => [item.name, describe(item)]));

const describeArguments = ({ args }: IntrospectedMember): unknown =>
  args.map(({ name, signature, direction }) => ({ name, type: signature, direction }));

const describeInterface = ({ methods, signals, properties }: Facet): unknown => ({
  method: byName(methods, describeArguments),
  signal: byName(signals, describeArguments),
  property: byName(properties, ({ signature, access }) => ({ type: signature, access })),
});

export function readRoutes(objects: Objects, dialect: Dialect): Route[] {
  const snapshotOf = async (path: string): Promise<Snapshot> =>
    objects.read(path, await objects.owners(path));

  const overview = (object: Snapshot): unknown =>
    dialect.overview(flatten(dialect, object), object);

  async function list(path: string, call: Call, depth: number): Promise<string[]> {
    const paths = Object.keys(await objects.below(path, depth));
    return paths.filter((found) => call.may(roleToRead(found)));
  }

  /** An association has no children, and listing it gives what it points to. */
  async function children(path: string, call: Call): Promise<unknown> {
    const paths = await list(path, call, 1);
    if (paths.length > 0 || !isReachable(path)) return paths;
    return (await snapshotOf(path))[Association.name]?.endpoints?.value ?? [];
  }

  async function enumerate(path: string, call: Call): Promise<unknown> {
    const subtree = await objects.below(path, 0);
    if (isReachable(path)) subtree[path] = await objects.owners(path);

    const permitted = Object.entries(subtree).filter(([found]) => call.may(roleToRead(found)));
    return objects.readAll(path, Object.fromEntries(permitted), overview);
  }

  async function attribute(path: string, call: Call): Promise<unknown> {
    const fields = Object.entries(flatten(dialect, await snapshotOf(path)));
    const [field] = named(fields, call.param('name'), ([name]) => name);
    if (!field) throw noSuchProperty(call.param('name'));
    return field[1];
  }

  async function schema(path: string): Promise<unknown> {
    return byName(await objects.facets(path, await objects.owners(path)), describeInterface);
  }

  const get = (suffix: string, read: (path: string, call: Call) => Promise<unknown>): Route => ({
    method: 'GET',
    path: `{path*}${suffix}`,
    role: 'ReadOnly',
    async handle(call) {
      const path = call.param('path') || '/';
      call.require(roleToRead(path));
      return success(await read(path, call));
    },
  });

  return [
    get('/attr/{name}', attribute),
    get('/list', (path, call) => list(path, call, 0)),
    get('/enumerate', enumerate),
    get('/schema', schema),
    get('/', children),
    get('', async (path) => overview(await snapshotOf(path))),
  ];
}
