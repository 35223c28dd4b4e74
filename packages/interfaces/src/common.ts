import { defineInterface, t, writable } from '@pilotlight/bus';

export const Delete = defineInterface('xyz.openbmc_project.Object.Delete', {
  methods: { Delete: {} },
});

export const DeleteAll = defineInterface('xyz.openbmc_project.Collection.DeleteAll', {
  methods: { DeleteAll: {} },
});

export const Enable = defineInterface('xyz.openbmc_project.Object.Enable', {
  properties: { Enabled: writable(t.boolean) },
});

export const FactoryReset = defineInterface('xyz.openbmc_project.Common.FactoryReset', {
  methods: { Reset: {} },
});

export const FilePath = defineInterface('xyz.openbmc_project.Common.FilePath', {
  properties: { Path: t.string },
});

export const Uuid = defineInterface('xyz.openbmc_project.Common.UUID', {
  properties: { UUID: t.string },
});

export const OperationalStatus = defineInterface(
  'xyz.openbmc_project.State.Decorator.OperationalStatus',
  { properties: { Functional: writable(t.boolean) } },
);
