import { defineInterface, ObjectMapper, t } from '@pilotlight/bus';

export const LEGACY_MAPPER_SERVICE = 'org.openbmc.objectmapper';
export const LEGACY_MAPPER_PATH = '/org/openbmc/objectmapper/objectmapper';

const current = ObjectMapper.members.methods;
const byPath = { path: t.string };
const byRoot = { path: t.string, depth: t.int32 };

/** The mapper of 2016: no interface filters, and unique names in place of well-known ones. */
export const LegacyObjectMapper = defineInterface('org.openbmc.objectmapper.ObjectMapper', {
  methods: {
    GetObject: { in: byPath, out: current.GetObject.out },
    GetAncestors: { in: byPath, out: current.GetAncestors.out },
    GetSubTree: { in: byRoot, out: current.GetSubTree.out },
    GetSubTreePaths: { in: byRoot, out: current.GetSubTreePaths.out },
  },
});
