// The same few facts about the machine, read and written through each of the four front doors.

import { Agent } from 'node:https';
import { join } from 'node:path';
import {
  Background,
  defer,
  output,
  PASSWORD,
  type TestBmc,
  tempDir,
  writeFiles,
} from '@pilotlight/testing';
import { expect } from 'vitest';
import { ROOT as REST } from '../../ipmi/clients.ts';
import { truth } from '../../power/machine.ts';
import { ACCOUNTS, basic, CHASSIS, Client, ENTRIES, RESET, SYSTEM } from '../../redfish/support.ts';

/** The account whose role is one of the facts. As the second account it is IPMI's user 2. */
export const GUEST = 'guest';

/** Each fact's values, and each value's spelling at the doors that have their own. */
export const FACTS = {
  power: {
    On: { ipmi: 1, redfish: 'On', legacy: 1 },
    Off: { ipmi: 0, redfish: 'Off', legacy: 0 },
  },
  boot: {
    Network: { ipmi: 0x04, redfish: 'Pxe', legacy: '04' },
    Disk: { ipmi: 0x08, redfish: 'Hdd', legacy: '08' },
    ExternalMedia: { ipmi: 0x14, redfish: 'Cd', legacy: '14' },
  },
  policy: {
    AlwaysOff: { ipmi: 0, redfish: 'AlwaysOff', legacy: 'LEAVE_OFF' },
    Restore: { ipmi: 1, redfish: 'LastState', legacy: 'RESTORE_LAST_STATE' },
    AlwaysOn: { ipmi: 2, redfish: 'AlwaysOn', legacy: 'ALWAYS_POWER_ON' },
  },
  role: {
    'priv-user': { ipmi: 2, redfish: 'ReadOnly' },
    'priv-operator': { ipmi: 3, redfish: 'Operator' },
    'priv-admin': { ipmi: 4, redfish: 'Administrator' },
  },
};

/** The BMC's own spelling of what a door said. What is not in the table stays as it was said. */
const meaning = (fact, door, said) =>
  Object.keys(FACTS[fact]).find((value) => FACTS[fact][value][door] === said) ?? said;

const leaf = (text) => text?.split(/[./]/).at(-1);
const idsOf = (names) => names?.map((name) => Number(leaf(name))).sort((a, b) => a - b);

export interface Door {
  /** A fact that the door cannot tell just now is undefined. `events` is the list of their ids. */
  read(): Promise<Record<string, unknown>>;
  /** Each resolves only if the door acknowledged the write. `addEvent` gives the new id. */
  write: Record<string, (value) => Promise<unknown>>;
}

/** Where the doors are now: a restarted one has another port. */
export interface Address {
  https: string;
  ipmiPort: number;
}

function ipmiDoor(address: Address, running: Set<Background>): Door {
  const spell = (...bytes) => `raw ${bytes.join(' ')}`;
  const bytesIn = (text = '') => Buffer.from(text.replace(/\s/g, ''), 'hex');

  const questions = [
    spell(0x00, 0x01), // Get Chassis Status
    spell(0x00, 0x09, 5, 0, 0), // Get System Boot Options
    spell(0x2c, 0x03, 0xdc, 0, 0), // Get Power Limit
    spell(0x2c, 0x06, 0xdc, 0, 8), // Get Asset Tag
    spell(0x06, 0x44, 1, 2), // Get User Access
    'sel list',
  ];
  const folder = tempDir();
  writeFiles(folder, { questions: questions.join('\necho ==\n') });

  async function ipmitool(line) {
    // With one try, nothing is sent twice: a write is made once or not at all.
    const login = `-I lanplus -C 17 -N 60 -R 1 -H 127.0.0.1 -p ${address.ipmiPort} -U root -P`;
    const client = new Background('ipmitool', [...login.split(' '), PASSWORD, ...line.split(' ')]);
    running.add(client);
    return client.ended.finally(() => running.delete(client));
  }
  const raw = async (...bytes) => bytesIn(await output(ipmitool(spell(...bytes))));

  return {
    async read() {
      const { stdout, stderr } = await ipmitool(`exec ${join(folder, 'questions')}`);
      const answers = stdout.split('==');
      const [status, boot, cap, tag, access] = questions.map((_, at) => bytesIn(answers[at]));
      const ids = [...(answers[5] ?? '').matchAll(/^ *([\da-f]+) \|/gm)];
      const hasListed = (ids.length > 0 || stderr.includes('no entries')) && !/fail/.test(stderr);
      const policy = status[0] >> 5;

      return {
        power: status.length ? meaning('power', 'ipmi', status[0] & 1) : undefined,
        // 3 is "unknown".
        policy: status.length && policy !== 3 ? meaning('policy', 'ipmi', policy) : undefined,
        identify: status[2] & 0x40 ? (status[2] & 0x30) !== 0 : undefined,
        boot: meaning('boot', 'ipmi', boot[3]),
        cap: cap.length ? cap.readUInt16LE(4) : undefined,
        tag: tag.length ? tag.subarray(2).toString() : undefined,
        role: access.length ? meaning('role', 'ipmi', access[3] & 0x0f) : undefined,
        events: hasListed ? ids.map(([, id]) => Number.parseInt(id, 16)) : undefined,
      };
    },
    write: {
      power: (value) => raw(0x00, 0x02, FACTS.power[value].ipmi),
      boot: (value) => raw(0x00, 0x08, 5, 0xc0, FACTS.boot[value].ipmi, 0, 0, 0),
      policy: (value) => raw(0x00, 0x06, FACTS.policy[value].ipmi),
      identify: (isLit) => raw(0x00, 0x04, 0, Number(isLit)),
      cap: (watts) =>
        raw(0x2c, 0x04, 0xdc, 0, 0, 0, 0, watts & 0xff, watts >> 8, ...Array(8).fill(0)),
      tag: (text) => raw(0x2c, 0x08, 0xdc, 0, text.length, ...Buffer.from(text)),
      role: (value) => raw(0x06, 0x43, 1, 2, FACTS.role[value].ipmi),
      addEvent: async () =>
        (
          await raw(0x0a, 0x44, 0, 0, 2, 0, 0, 0, 0, 0x41, 0, 4, 0x0c, 1, 0x6f, 0, 0, 0)
        ).readUInt16LE(),
      deleteEvent: (id) => output(ipmitool(`sel delete ${id}`)),
    },
  };
}

function httpDoors(client: () => Client): Record<string, Door> {
  async function send(method, path, body?) {
    const reply = await client().send(method, path, body);
    if (reply.status >= 300) throw new Error(`${method} ${path}: ${reply.status} ${reply.text}`);
    return reply.body;
  }
  const get = (path) => send('GET', path).catch(() => undefined);
  const data = async (path) => (await get(path))?.data;
  const put = (path, value) => send('PUT', path, { data: value });
  const act = async (path, ...args) => (await send('POST', path, { data: args })).data;

  const control = `${REST}/control/host0`;
  const attributes = {
    boot: `${control}/boot/attr/BootSource`,
    policy: `${control}/power_restore_policy/attr/PowerRestorePolicy`,
    identify: `${REST}/led/groups/enclosure_identify/attr/Asserted`,
    cap: `${control}/power_cap/attr/PowerCap`,
    tag: `${REST}/inventory/system/attr/AssetTag`,
    role: `${REST}/user/${GUEST}/attr/UserPrivilege`,
  };
  const rest: Door = {
    async read() {
      const paths = [`${REST}/state/chassis0/attr/CurrentPowerState`, `${REST}/logging/list`];
      const [power, log, boot, policy, identify, cap, tag, role] = await Promise.all(
        [...paths, ...Object.values(attributes)].map(data),
      );
      return {
        power: leaf(power),
        boot: leaf(boot),
        policy: leaf(policy),
        identify: identify === undefined ? undefined : identify === 1,
        events: idsOf(log?.filter((path) => /entry\/\d+$/.test(path))),
        ...{ cap, tag, role },
      };
    },
    write: {
      power: (value) =>
        put(
          `${REST}/state/chassis0/attr/RequestedPowerTransition`,
          `xyz.openbmc_project.State.Chassis.Transition.${value}`,
        ),
      boot: (value) =>
        put(attributes.boot, `xyz.openbmc_project.Control.Boot.Source.Sources.${value}`),
      policy: (value) =>
        put(attributes.policy, `xyz.openbmc_project.Control.Power.RestorePolicy.Policy.${value}`),
      identify: (isLit) => put(attributes.identify, isLit),
      cap: (watts) => put(attributes.cap, watts),
      tag: (text) => put(attributes.tag, text),
      role: (value) => put(attributes.role, value),
      async addEvent() {
        const level = 'xyz.openbmc_project.Logging.Entry.Level.Warning';
        return Number(leaf(await act(`${REST}/logging/action/Create`, 'a.Fault', level, {})));
      },
      deleteEvent: (id) => act(`${REST}/logging/entry/${id}/action/Delete`),
    },
  };

  const redfish: Door = {
    async read() {
      const [system, power, account, log] = await Promise.all(
        [SYSTEM, `${CHASSIS}/Power`, `${ACCOUNTS}/${GUEST}`, ENTRIES].map(get),
      );
      return {
        power: system?.PowerState,
        boot: meaning('boot', 'redfish', system?.Boot.BootSourceOverrideTarget),
        policy: meaning('policy', 'redfish', system?.PowerRestorePolicy),
        identify: system?.LocationIndicatorActive,
        cap: power?.PowerControl[0].PowerLimit?.LimitInWatts,
        tag: system?.AssetTag,
        role: meaning('role', 'redfish', account?.RoleId),
        events: idsOf(log?.Members.map(({ Id }) => Id)),
      };
    },
    write: {
      power: (value) => send('POST', RESET, { ResetType: value === 'On' ? 'On' : 'ForceOff' }),
      boot: (value) =>
        send('PATCH', SYSTEM, {
          Boot: {
            BootSourceOverrideTarget: FACTS.boot[value].redfish,
            BootSourceOverrideEnabled: 'Continuous',
          },
        }),
      policy: (value) => send('PATCH', SYSTEM, { PowerRestorePolicy: FACTS.policy[value].redfish }),
      identify: (isLit) => send('PATCH', SYSTEM, { LocationIndicatorActive: isLit }),
      cap: (LimitInWatts) =>
        send('PATCH', `${CHASSIS}/Power`, { PowerControl: [{ PowerLimit: { LimitInWatts } }] }),
      tag: (AssetTag) => send('PATCH', SYSTEM, { AssetTag }),
      role: (value) => send('PATCH', `${ACCOUNTS}/${GUEST}`, { RoleId: FACTS.role[value].redfish }),
      deleteEvent: (id) => send('DELETE', `${ENTRIES}/${id}`),
    },
  };

  const [settings, chassis, system, records] = [
    'settings/host0',
    'control/chassis0',
    'inventory/system',
    'records/events',
  ].map((path) => `/org/openbmc/${path}`);
  const legacy: Door = {
    async read() {
      const [power, values, item, log] = await Promise.all(
        ['/org/openbmc/control/power0', settings, system, `${records}/`].map(data),
      );
      return {
        power: meaning('power', 'legacy', power?.pgood),
        boot: meaning('boot', 'legacy', values?.boot_flags?.slice(2, 4)),
        policy: meaning('policy', 'legacy', values?.power_policy),
        cap: values?.power_cap,
        tag: item?.asset_tag,
        events: idsOf(log),
      };
    },
    write: {
      power: (value) => act(`${chassis}/action/power${value}`),
      boot: (value) => put(`${settings}/attr/boot_flags`, `C0${FACTS.boot[value].legacy}000000`),
      policy: (value) => put(`${settings}/attr/power_policy`, FACTS.policy[value].legacy),
      identify: (isLit) => act(`${chassis}/action/${isLit ? 'set' : 'clear'}Identify`),
      cap: (watts) => put(`${settings}/attr/power_cap`, watts),
      addEvent: () => act(`${records}/action/acceptHostMessage`, 'Fault', 'Warning', '', [1, 2]),
      deleteEvent: (id) => act(`${records}/${id}/action/delete`),
    },
  };
  return { rest, redfish, legacy };
}

export function openDoors(address: Address) {
  const agent = new Agent({ keepAlive: true });
  defer(() => agent.destroy());
  const admin = () => new Client(address.https, basic('root', PASSWORD), agent);
  const running = new Set<Background>();

  return {
    admin,
    doors: { ipmi: ipmiDoor(address, running), ...httpDoors(admin) } as Record<string, Door>,
    /** Closes the connections that are kept alive. */
    hangUp: () => agent.destroy(),
    /** UDP does not tell a client that its answer will never come. */
    giveUpOnIpmi: () => Promise.all([...running].map((client) => client.stop('SIGKILL'))),
  };
}

export type Doors = ReturnType<typeof openDoors>;

export async function expectPowerControl(bmc: TestBmc, { write }: Door): Promise<void> {
  for (const value of ['On', 'Off']) {
    await write.power(value);
    await expect.poll(() => truth(bmc).get('Powered')).toBe(value === 'On');
  }
}
