import { asHttpError } from '../../http/errors.ts';
import { PathTable } from '../../http/route.ts';
import type { Json, Resource, Target } from './resource.ts';
import { odataType } from './schemas.ts';

export const identified = ({ type }: Resource, uri: string, properties: Json): Json => ({
  '@odata.id': uri,
  '@odata.type': odataType(type),
  ...properties,
});

/** A resource as a client gets it, or undefined if it does not exist. */
export async function render(resource: Resource, target: Target): Promise<Json | undefined> {
  const properties = await resource.read(target);
  return properties ? identified(resource, target.uri, properties) : undefined;
}

const permits = (resource: Resource, target: Target): boolean =>
  (resource.role === 'Anyone' || target.call.may(resource.role)) &&
  (resource.permits?.(target) ?? true);

/** Every resource, for following links. */
export class Catalogue {
  readonly resources: Resource[] = [];
  readonly #table = new PathTable<Resource>();

  add(resources: readonly Resource[]): void {
    this.resources.push(...resources);
    for (const resource of resources) this.#table.add(resource.path, resource);
  }

  find(uri: string): { resource: Resource; id: string } | undefined {
    const [found] = this.#table.match(uri);
    return found && { resource: found.value, id: found.params.id ?? '' };
  }

  mayRead(uri: string, call: Target['call']): boolean {
    const found = this.find(uri);
    return !found || permits(found.resource, { uri, id: found.id, call });
  }

  /** Undefined if it does not exist, the reader may not see it, or its service is away. */
  async readIfAble(uri: string, call: Target['call']): Promise<Json | undefined> {
    const found = this.find(uri);
    if (!found || !permits(found.resource, { uri, id: found.id, call })) return undefined;

    try {
      return await render(found.resource, { uri, id: found.id, call });
    } catch (error) {
      if (asHttpError(error)) return undefined;
      throw error;
    }
  }
}
