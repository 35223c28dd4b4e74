import type { Variant } from '@pilotlight/bus';
import {
  AssociationDefinitions,
  LegacyAssociations,
  type Link,
} from '@pilotlight/interfaces/association';

/** The interfaces that declare associations, each with its one property. */
export const DEFINITIONS: ReadonlyMap<string, string> = new Map([
  [AssociationDefinitions.name, 'Associations'],
  [LegacyAssociations.name, 'associations'],
]);

export const isDefinitions = (interfaceName: string): boolean => DEFINITIONS.has(interfaceName);

export const propertyOfDefinitions = (interfaceName: string): string =>
  DEFINITIONS.get(interfaceName) ?? '';

/** A value of the wrong type declares nothing. */
export function linksIn(variant: Variant | undefined): readonly Link[] {
  const type = AssociationDefinitions.members.properties.Associations;
  return variant?.signature === type.signature ? type.fromWire(variant.value) : [];
}
