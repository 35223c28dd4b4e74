import { defineInterface, t } from '@pilotlight/bus';

const SIM = 'org.pilotlight.Sim';

export const VIRTUAL_HOST_PATH = '/org/pilotlight/sim/host';

export const HostPhase = t.enum(`${SIM}.Host.Phase`, [
  'Off',
  'Firmware',
  'Setup',
  'Running',
  'Halted',
  'Hung',
  'Crashed',
]);

export const HostFault = t.enum(`${SIM}.Host.Fault`, [
  'HangInBoot',
  'IgnoreSoftOff',
  'NoPowerGood',
]);

/** The server behind the virtual board's BMC: what really happens in it, and ways to upset it. */
export const VirtualHost = defineInterface(`${SIM}.Host`, {
  properties: {
    Powered: t.boolean,
    Phase: HostPhase,
    /** `disk`, `network`, `cdrom`, `usb`, `kernel` or `setup`; empty until this boot has chosen. */
    BootedFrom: t.string,
    /** The boots that have begun since the board was started. */
    Boots: t.uint32,
    Faults: t.array(HostFault),
  },
  methods: {
    AddFault: { in: { fault: HostFault } },
    ClearFaults: {},
    Hang: {},
    Crash: {},
    ShutDown: {},
    /** Returns once the button has been let go. */
    Press: {
      in: { button: t.enum(`${SIM}.Host.Button`, ['Power', 'Reset']), long: t.boolean },
    },
    /** Cuts the power to host and BMC, and gives it back. */
    LoseAcPower: {},
    /** Returns once the services that are running have been told what the host is made of. */
    AwaitIntroduction: {},
  },
});
