import { defineInterface, t } from '@pilotlight/bus';

export const VIRTUAL_BOARD_SERVICE = 'org.pilotlight.VirtualBoard';
export const VIRTUAL_BMC_PATH = '/org/pilotlight/sim/bmc';

/** The virtual board's BMC chip. */
export const VirtualBmc = defineInterface('org.pilotlight.Sim.Bmc', {
  properties: {
    /** Whoever starts the services must first remove what they have stored. */
    FactoryResetPending: t.boolean,
  },
  methods: {
    /** Does what a boot loader would. It is called during a reboot, while no service runs. */
    Reset: {},
    /** Says that the stored data is gone. */
    FinishFactoryReset: {},
  },
});
