import { defineInterface, type Infer, t, writable } from '@pilotlight/bus';

export const IPMI_SERVICE = 'xyz.openbmc_project.Ipmi.Host';
export const IPMI_PATH = '/xyz/openbmc_project/Ipmi';

/** A transport says which channel it is by owning this prefix plus the channel's name. */
export const CHANNEL_NAME_PREFIX = 'xyz.openbmc_project.Ipmi.Channel.';

export const IpmiServer = defineInterface('xyz.openbmc_project.Ipmi.Server', {
  methods: {
    /** A session's transport passes the options `privilege`, `userId` (i), `currentSessionId` (u). */
    execute: {
      in: {
        netFn: t.byte,
        lun: t.byte,
        command: t.byte,
        data: t.bytes,
        options: t.dict(t.string, t.variant),
      },
      out: t.struct({
        netFn: t.byte,
        lun: t.byte,
        command: t.byte,
        completion: t.byte,
        data: t.bytes,
      }),
    },
  },
});

export const IPMI_COMMANDS_PATH = '/org/pilotlight/ipmi';

export const IpmiCommands = defineInterface('org.pilotlight.Ipmi.Commands', {
  methods: {
    List: {
      out: t.array(
        t.struct({
          name: t.string,
          netFn: t.byte,
          code: t.byte,
          group: t.byte, // 0 unless the network function is the group extension
          privilege: t.byte,
          hostOnly: t.boolean,
          allowlisted: t.boolean, // whether a restricted host may send it
        }),
      ),
    },
  },
});

export const HOST_IPMI_SERVICE = 'org.openbmc.HostIpmi';
export const HOST_IPMI_PATH = '/org/openbmc/HostIpmi/1';

/** The older transport, which a bridge to the host serves. The results are 0 or a negative errno. */
export const HostIpmi = defineInterface('org.openbmc.HostIpmi', {
  methods: {
    sendMessage: {
      in: {
        seq: t.byte,
        netFn: t.byte,
        lun: t.byte,
        command: t.byte,
        completion: t.byte,
        data: t.bytes,
      },
      out: t.int64,
    },
    setAttention: { out: t.int64 },
  },
  signals: {
    ReceivedMessage: { seq: t.byte, netFn: t.byte, lun: t.byte, command: t.byte, data: t.bytes },
  },
});

const HOST_CONTROL = 'xyz.openbmc_project.Control.Host';
const hostCommand = t.enum(`${HOST_CONTROL}.Command`, ['SoftOff', 'Heartbeat']);
const hostResult = t.enum(`${HOST_CONTROL}.Result`, ['Success', 'Failure']);

/** Commands from the BMC to the host's firmware, which fetches them in band. */
export const HostControl = defineInterface(HOST_CONTROL, {
  methods: { Execute: { in: { command: hostCommand } } },
  signals: { CommandComplete: { command: hostCommand, result: hostResult } },
});

export const LAN_SESSIONS_PATH = '/org/pilotlight/ipmi/lan';

/** Served by the LAN transport, for Get Channel Info. */
export const LanSessions = defineInterface('org.pilotlight.Ipmi.Sessions', {
  properties: { Active: t.uint32, CipherSuites: t.bytes },
});

/** Whether the channel answers, and the highest IPMI privilege level that its sessions have. */
const LanAccessType = t.struct({ enabled: t.boolean, privilegeLimit: t.byte });
export type LanAccess = Infer<typeof LanAccessType>;

/** Beside LanSessions. The stored access becomes the active one when the BMC starts. */
export const LanChannel = defineInterface('org.pilotlight.Ipmi.LanChannel', {
  properties: {
    Port: t.uint16,
    ActiveAccess: writable(LanAccessType),
    StoredAccess: writable(LanAccessType),
  },
  methods: {
    ListSessions: {
      out: t.array(
        t.struct({
          user: t.string,
          address: t.string,
          port: t.uint16,
          privilege: t.byte,
          cipherSuite: t.byte,
          hasConsole: t.boolean,
        }),
      ),
    },
  },
});

export const SOL_PATH = '/xyz/openbmc_project/ipmi/sol/eth0';

/** Serial over LAN. Despite their names, the intervals are in IPMI's units. */
export const Sol = defineInterface('xyz.openbmc_project.Ipmi.SOL', {
  properties: {
    Enable: writable(t.boolean),
    ForceEncryption: t.boolean,
    ForceAuthentication: t.boolean,
    Privilege: writable(t.byte),
    AccumulateIntervalMS: writable(t.byte), // in 5 ms
    Threshold: writable(t.byte),
    RetryCount: writable(t.byte),
    RetryIntervalMS: writable(t.byte), // in 10 ms
  },
});
