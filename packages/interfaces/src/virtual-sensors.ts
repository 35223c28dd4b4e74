import { defineInterface, t } from '@pilotlight/bus';

export const VIRTUAL_SENSORS_PATH = '/org/pilotlight/sim/sensors';

/**
 * Faults in the virtual board's sensors and parts. They last until the board is stopped. A sensor
 * is named as `temperature/cpu0`, and a part as `system/chassis/fan0`; the last word alone will do
 * if it is unique. Each method returns the full name.
 */
export const VirtualSensors = defineInterface('org.pilotlight.Sim.Sensors', {
  methods: {
    /** Holds a sensor at a value, in the unit that it is shown in. */
    Set: { in: { sensor: t.string, value: t.double }, out: t.string },
    /** Makes every read of a sensor fail. */
    Fail: { in: { sensor: t.string }, out: t.string },
    /** Undoes `Set` and `Fail`. */
    Release: { in: { sensor: t.string }, out: t.string },
    Pull: { in: { part: t.string }, out: t.string },
    Insert: { in: { part: t.string }, out: t.string },
  },
});
