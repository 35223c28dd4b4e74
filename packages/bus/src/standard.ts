// D-Bus specification, "Standard Interfaces".

import { defineInterface } from './interface.ts';
import { t } from './types.ts';

const propertyMap = t.dict(t.string, t.variant);
const interfaceMap = t.dict(t.string, propertyMap);

export const Peer = defineInterface('org.freedesktop.DBus.Peer', {
  methods: {
    Ping: {},
    GetMachineId: { out: t.string },
  },
});

export const Introspectable = defineInterface('org.freedesktop.DBus.Introspectable', {
  methods: {
    Introspect: { out: t.string },
  },
});

export const Properties = defineInterface('org.freedesktop.DBus.Properties', {
  methods: {
    Get: { in: { interfaceName: t.string, propertyName: t.string }, out: t.variant },
    GetAll: { in: { interfaceName: t.string }, out: propertyMap },
    Set: { in: { interfaceName: t.string, propertyName: t.string, value: t.variant } },
  },
  signals: {
    PropertiesChanged: {
      interfaceName: t.string,
      changed: propertyMap,
      invalidated: t.array(t.string),
    },
  },
});

export const ObjectManager = defineInterface('org.freedesktop.DBus.ObjectManager', {
  methods: {
    GetManagedObjects: { out: t.dict(t.objectPath, interfaceMap) },
  },
  signals: {
    InterfacesAdded: { path: t.objectPath, interfaces: interfaceMap },
    InterfacesRemoved: { path: t.objectPath, interfaces: t.array(t.string) },
  },
});

/** The interfaces that every object has. */
export const BUILT_IN_INTERFACES: readonly string[] = [
  Introspectable.name,
  Peer.name,
  Properties.name,
];
