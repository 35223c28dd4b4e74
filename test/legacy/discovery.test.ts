// What a D-Bus client of 2016 finds, by way of the old mapper.

import { LegacyAssociations } from '@pilotlight/interfaces/association';
import { connect, output } from '@pilotlight/testing';
import { beforeAll, expect, test } from 'vitest';
import { SPECIFIED } from './specified.ts';
import { OLD, startBoth } from './support.ts';

const CPU = `${OLD}/inventory/system/chassis/motherboard/cpu0`;
const SETTINGS = `${OLD}/settings/host0`;
const PROPERTIES = 'org.freedesktop.DBus.Properties';

let bmc;
let old;

beforeAll(async () => {
  ({ bmc, old } = await startBoth());
  await old.call('records/events', 'acceptHostMessage', 'Broken', 'critical error', CPU, []);
  await bmc.mapper.waitFor(SPECIFIED.Association.path);
});

async function askMapper(...call) {
  const mapper = ['org.openbmc.objectmapper', `${OLD}/objectmapper/objectmapper`];
  const name = 'org.openbmc.objectmapper.ObjectMapper';
  return JSON.parse(await output(bmc.busctl('--json=short', 'call', ...mapper, name, ...call)))
    .data[0];
}

const ownerOf = async (path) => Object.keys(await askMapper('GetObject', 's', path))[0];

test.each(Object.entries(SPECIFIED))('%s is served as specified', async (name, specified) => {
  const { path, methods = '', signals = '', properties = '' } = specified;
  const introspect = ['introspect', '--no-legend', '--full', await ownerOf(path), path];
  const table = await output(bmc.busctl(...introspect, `org.openbmc.${name}`));

  const found = table.split('\n').flatMap((row) => {
    const [member, kind, type, result] = row.split(/ +/).map((cell) => cell.replace(/^[.-]/, ''));
    if (kind === 'property') return [`property ${member}:${type}`, `property ${member}:?`];
    return `${kind} ${member}(${type})${result}`;
  });
  const wanted = Object.entries({ method: methods, signal: signals, property: properties }).flatMap(
    ([kind, members]) => (members.match(/\S+/g) ?? []).map((member) => `${kind} ${member}`),
  );

  expect(wanted).not.toEqual([]);
  expect(wanted.filter((member) => !found.includes(member))).toEqual([]);
});

test('the old mapper answers with unique names, to the depth that is asked', async () => {
  const owner = bmc.bus.names.ownerOf('org.openbmc.LegacyApi');
  const having = (name) => ({ [owner]: expect.arrayContaining([`org.openbmc.${name}`]) });
  const buttons = [`${OLD}/buttons/power0`, `${OLD}/buttons/reset0`];

  expect(await askMapper('GetObject', 's', SETTINGS)).toEqual(having('settings.Host'));
  expect(await askMapper('GetSubTreePaths', 'si', `${OLD}/buttons`, '0')).toEqual(buttons);
  expect(await askMapper('GetSubTree', 'si', `${OLD}/inventory`, '1')).toEqual({
    [`${OLD}/inventory/system`]: having('InventoryItem'),
  });
  expect(await askMapper('GetAncestors', 's', CPU)).toMatchObject({
    [`${OLD}/inventory/system/chassis`]: having('InventoryItem'),
    [`${OLD}/inventory/system/chassis/motherboard`]: having('InventoryItem'),
  });
  await expect(askMapper('GetObject', 's', `${OLD}/nothing`)).rejects.toThrow(/No service has/);
});

test("the first ipmid's calls work, although they name the wrong interface", async () => {
  const call = [await ownerOf(SETTINGS), SETTINGS, PROPERTIES];
  await output(
    bmc.busctl('call', ...call, 'Set', 'ssv', PROPERTIES, 'boot_flags', 's', '8004000000'),
  );

  const reply = await output(bmc.busctl('call', ...call, 'Get', 'ss', PROPERTIES, 'boot_flags'));
  expect(reply).toBe('v s "8004000000"\n');
});

test("a program's associations lead both ways between its objects and the old ones", async () => {
  const program = await connect(bmc.endpoints.busAddress);
  const associations = [{ forward: 'frus', reverse: 'events', endpoint: CPU }];
  program.serve(`${OLD}/events/1`, LegacyAssociations, { values: { associations } });
  await program.requestName('org.openbmc.examples.Events');

  await expect.poll(() => old.get('events/1/frus')).toEqual({ endpoints: [CPU] });
  expect(await old.get('inventory/system/chassis/motherboard/cpu0/events')).toEqual({
    endpoints: [`${OLD}/events/1`],
  });
});
