import { defineInterface, type Infer, implement, t } from '@pilotlight/bus';

const link = t.struct({ forward: t.string, reverse: t.string, endpoint: t.string });

/** Declared on P, it makes the mapper serve `P/<forward>` and `<endpoint>/<reverse>`. */
export type Link = Infer<typeof link>;

export const AssociationDefinitions = defineInterface(
  'xyz.openbmc_project.Association.Definitions',
  { properties: { Associations: t.array(link) } },
);

/** The name that AssociationDefinitions had until 2019. */
export const LegacyAssociations = defineInterface('org.openbmc.Associations', {
  properties: { associations: t.array(link) },
});

// Strings on the wire, although upstream's definition says object paths.
const endpoints = { properties: { endpoints: t.array(t.string) } };

export const Association = defineInterface('xyz.openbmc_project.Association', endpoints);

export const LegacyAssociation = defineInterface('org.openbmc.Association', endpoints);

/** An object's links under both names: `bus.add(path, ...links.interfaces)`. */
export class Links {
  readonly #current = implement(AssociationDefinitions, { values: { Associations: [] } });
  readonly #legacy = implement(LegacyAssociations, { values: { associations: [] } });
  readonly interfaces = [this.#current, this.#legacy] as const;

  constructor(links: readonly Link[] = []) {
    this.update(links);
  }

  update(links: readonly Link[]): void {
    this.#current.update({ Associations: links });
    this.#legacy.update({ associations: links });
  }
}
