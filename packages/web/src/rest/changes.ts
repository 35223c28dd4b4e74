import { type Bus, isAbsent, isWithin, Properties, Variant } from '@pilotlight/bus';
import { Delete } from '@pilotlight/interfaces/common';
import { OLD_FLASH_PATH } from '@pilotlight/interfaces/legacy-control';
import { ADD_TIMEOUT_MS, SOFTWARE_PATH } from '@pilotlight/interfaces/software';
import type { Call } from '../http/call.ts';
import { asHttpError, HttpError } from '../http/errors.ts';
import { isRecord } from '../http/json.ts';
import type { Reply, Route } from '../http/route.ts';
import type { Dialect } from './dialect.ts';
import { dataOf, success } from './envelope.ts';
import { type Facet, named, noSuchProperty, notFound, type Objects } from './objects.ts';
import { roleToCall, roleToChange, roleToRead } from './policy.ts';
import { argumentsFromJson, fromJson } from './values.ts';

const ENUM_MEMBER = /^xyz\.openbmc_project(\.\w+)+$/;

/** Free text may be a secret, so the audit log gets only numbers, booleans and enumerations. */
const auditable = (json: unknown): string | undefined =>
  typeof json === 'number' || typeof json === 'boolean' || ENUM_MEMBER.test(String(json))
    ? String(json)
    : undefined;

export function changeRoutes(bus: Bus, objects: Objects, dialect: Dialect): Route[] {
  /** Checks one write, and returns the function that makes it. */
  async function prepareWrite(call: Call, name: string, json: unknown): Promise<() => unknown> {
    const path = call.param('path');
    const owners = await objects.owners(path);
    const all = (await objects.facets(path, owners)).flatMap((facet) =>
      facet.properties.map((property) => ({ ...property, facet })),
    );

    const candidates = named(all, name, (property) => property.name);
    if (candidates.length === 0) throw noSuchProperty(name);
    const property = candidates.find(({ access }) => access.includes('write'));
    if (!property) throw new HttpError(403, `${name} is read-only`);

    const { facet, signature, name: propertyName } = property;
    call.require(roleToChange(path, facet.name, propertyName));

    const object = dialect.needsUnit(facet.name) ? await objects.read(path, owners) : {};
    const written = dialect.written(facet.name, propertyName, json, object);
    const value = new Variant(signature, fromJson(signature, written));

    return () =>
      bus
        .client(Properties, facet.service, path)
        .call('Set', { interfaceName: facet.name, propertyName, value })
        .catch((error: unknown) => {
          const refusal = asHttpError(error);
          throw refusal?.status === 400 ? new HttpError(403, refusal.message) : error;
        });
  }

  async function writeOne(call: Call): Promise<Reply> {
    const json = await dataOf(call);
    call.auditDetail = auditable(json);
    await (await prepareWrite(call, call.param('name'), json))();
    return success(null);
  }

  async function writeMany(call: Call): Promise<Reply> {
    const values = await dataOf(call);
    if (!isRecord(values)) throw new HttpError(400, 'Expected an object of properties');

    const writes: (() => unknown)[] = [];
    for (const [name, json] of Object.entries(values)) {
      writes.push(await prepareWrite(call, name, json));
    }
    call.auditDetail = Object.keys(values).join(' ');
    for (const write of writes) await write();
    return success(null);
  }

  /** Calls a method on every owner that has it. Undefined if none has. */
  async function invoke(
    call: Call,
    facets: Facet[],
    name: string,
    json: unknown,
  ): Promise<unknown[][] | undefined> {
    const path = call.param('path');
    const all = facets.flatMap((facet) => facet.methods.map((method) => ({ ...method, facet })));
    const methods = named(all, name, (method) => method.name).filter(
      ({ facet }, index, found) =>
        found.findIndex((other) => other.facet.service === facet.service) === index,
    );
    if (methods.length === 0) return undefined;

    const calls = methods.map(({ facet, name: member, args }) => {
      call.require(roleToCall(path, facet.name, member));
      const inputs = args.filter(({ direction }) => direction === 'in');
      const signature = inputs.map((input) => input.signature).join('');
      const body = argumentsFromJson(signature, json);
      return { destination: facet.service, path, interface: facet.name, member, signature, body };
    });

    const takesImages = path === SOFTWARE_PATH || isWithin(path, OLD_FLASH_PATH);
    const timeoutMs = takesImages ? ADD_TIMEOUT_MS : undefined;
    const results: unknown[][] = [];
    for (const request of calls) {
      try {
        results.push([...(await bus.call({ ...request, timeoutMs })).body]);
      } catch (error) {
        if (!isAbsent(error)) throw error;
        // An earlier owner's Delete may have taken the whole object with it.
        if (results.length === 0) throw notFound(path);
      }
    }
    return results;
  }

  async function facetsOf(call: Call): Promise<Facet[]> {
    const path = call.param('path');
    call.require(roleToRead(path));
    return objects.facets(path, await objects.owners(path));
  }

  async function action(call: Call): Promise<Reply> {
    const name = call.param('name');
    const json = await dataOf(call, []);
    const results = await invoke(call, await facetsOf(call), name, json);
    if (!results) throw new HttpError(404, `The specified method cannot be found: '${name}'`);

    const values = results
      .filter((body) => body.length > 0)
      .map((body) => dialect.value(body.length === 1 ? body[0] : body));
    return success(values.length > 1 ? values : values[0]);
  }

  async function remove(call: Call): Promise<Reply> {
    const deleters = [Delete.name, 'org.openbmc.Object.Delete'];
    const facets = (await facetsOf(call)).filter(({ name }) => deleters.includes(name));
    if (await invoke(call, facets, 'Delete', [])) return success(null);
    throw new HttpError(403, `${call.param('path')} cannot be deleted`);
  }

  // These are the least roles that anything here needs. `policy.ts` says what each member needs.
  return [
    { method: 'PUT', path: '{path*}/attr/{name}', role: 'Operator', handle: writeOne },
    { method: 'PUT', path: '{path*}', role: 'Operator', handle: writeMany },
    { method: 'POST', path: '{path*}/action/{name}', role: 'ReadOnly', handle: action },
    { method: 'DELETE', path: '{path*}', role: 'Operator', handle: remove },
  ];
}
