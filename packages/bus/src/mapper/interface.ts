// Declared here rather than with the other interfaces, because the mapper client needs them.

import { defineInterface } from '../interface.ts';
import { type Infer, t } from '../types.ts';

export const MAPPER_SERVICE = 'xyz.openbmc_project.ObjectMapper';
export const MAPPER_PATH = '/xyz/openbmc_project/object_mapper';

const names = t.array(t.string);
const owners = t.dict(t.string, names);
const subtree = t.dict(t.string, owners);

/** Service name to the interfaces it has on one object. */
export type Owners = Infer<typeof owners>;

/** Object path to its owners. */
export type Subtree = Infer<typeof subtree>;

const byPath = { path: t.string, interfaces: names };
const byRoot = { subtree: t.string, depth: t.int32, interfaces: names };
const byAssociation = {
  associatedPath: t.objectPath,
  subtree: t.objectPath,
  depth: t.int32,
  interfaces: names,
};
const byId = {
  id: t.string,
  objectPath: t.string,
  subtreeInterfaces: names,
  association: t.string,
  endpointInterfaces: names,
};

export const ObjectMapper = defineInterface('xyz.openbmc_project.ObjectMapper', {
  methods: {
    GetObject: { in: byPath, out: owners },
    GetAncestors: { in: byPath, out: subtree },
    GetSubTree: { in: byRoot, out: subtree },
    GetSubTreePaths: { in: byRoot, out: names },
    GetAssociatedSubTree: { in: byAssociation, out: subtree },
    GetAssociatedSubTreePaths: { in: byAssociation, out: names },
    GetAssociatedSubTreeById: { in: byId, out: subtree },
    GetAssociatedSubTreePathsById: { in: byId, out: names },
  },
});

/** At `/`: what introspecting every object would tell the mapper, in one call. */
export const ObjectList = defineInterface('org.pilotlight.ObjectList', {
  methods: {
    List: {
      out: t.array(t.struct({ interfaces: t.array(t.string), paths: t.array(t.objectPath) })),
    },
  },
});

export const ObjectMapperPrivate = defineInterface('xyz.openbmc_project.ObjectMapper.Private', {
  signals: {
    IntrospectionComplete: { name: t.string },
  },
});
