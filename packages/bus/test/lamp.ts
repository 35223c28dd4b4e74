import { defineError, defineInterface, implement, optional, t, writable } from '../src/index.ts';

export const SERVICE = 'org.example.Lamps';
export const PATH = '/org/example/lamps/desk';

export const TooBright = defineError('org.example.Error.TooBright');

export const Lamp = defineInterface('org.example.Lamp', {
  properties: {
    Mode: writable(t.enum('org.example.Lamp.Mode', ['Off', 'On'])),
    Level: writable(t.byte),
    Hours: t.uint64,
    Label: optional(t.string),
  },
  methods: {
    Flash: { in: { times: t.byte }, out: t.struct({ done: t.byte, note: t.string }) },
    Who: { out: { uid: t.uint32, pid: t.uint32, names: t.array(t.string) } },
  },
  signals: { Blown: { afterHours: t.uint64 } },
});

export const Shade = defineInterface('org.example.Shade', {
  properties: { Colour: t.string },
});

export const lamp = ({ values = {}, setters = {}, methods = {} } = {}) =>
  implement(Lamp, {
    values: { Mode: 'Off', Level: 1, Hours: 5n, ...values },
    setters,
    methods: { Flash: ({ times }) => ({ done: times, note: 'ok' }), ...methods },
  });

export const shade = (Colour = 'red') => implement(Shade, { values: { Colour } });
