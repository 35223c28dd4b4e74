import { expect, test } from 'vitest';

const X = 'xyz.openbmc_project';
export const AS_NOBODY = ['setpriv', '--reuid=65534', '--regid=65534', '--clear-groups'];

/** Every unit that runs a service, with the bus name that it takes. */
export async function serviceUnits(bmc) {
  const files = await bmc.do('sh -c', 'grep -H ^BusName= /usr/lib/systemd/system/*.service');
  const ours = await bmc.do('sh -c', 'ls -d /usr/lib/systemd/system/*/sandbox.conf');
  return [...files.matchAll(/([^/]+):BusName=(.+)/g)]
    .map(([, unit, busName]) => ({ unit, busName }))
    .filter(({ unit }) => ours.includes(`/${unit}.d/`) && !unit.includes('VirtualBoard'));
}

/** Something that was stored with each service, as its clients see it. */
async function everything(bmc) {
  const paths = await bmc.do(
    `busctl call ${X}.ObjectMapper /xyz/openbmc_project/object_mapper ${X}.ObjectMapper`,
    ...['GetSubTreePaths', 'sias', '/', '0', '0'],
  );
  const lines = ['chassis bootparam get 5', 'power status', 'lan print', 'user list 1', 'sel list'];
  const ipmi = await bmc.do(
    'sh -c',
    `printf '${lines.join('\\n')}\\n' | ${bmc.ipmitoolCommand} exec /dev/stdin`,
  );
  const identify = await bmc.http('GET', '/xyz/openbmc_project/led/groups/enclosure_identify');
  return { paths: paths.split(' '), ipmi, identify };
}

export function serviceTests(current) {
  test('each service comes back whole from a stop and from SIGKILL, and the host stays on', async () => {
    const bmc = current();
    await bmc.do('obmcutil poweron --wait');
    await expect.poll(async () => (await bmc.cli('sim status')).phase).toBe('running');
    await bmc.ipmitool('chassis bootdev pxe options=persistent');
    await bmc.ipmitool('user set name 3 alice');
    await bmc.ipmitool('event 1');
    await bmc.do('systemctl start obmc-led-group-start@enclosure_identify.service');

    const host = await bmc.cli('sim status');
    const before = await everything(bmc);
    expect(before.ipmi).toMatch(/Force PXE.*is on.*alice.*Temperature/s);
    expect(before.identify.data.Asserted).toBeTruthy();

    const units = await serviceUnits(bmc);
    expect(units.length).toBeGreaterThan(15);
    expect(units.map(({ busName }) => busName)).toContain('org.openbmc.LegacyApi');
    for (const { unit } of units) {
      const status = () => bmc.do(`systemctl show --value -p NRestarts -p SubState ${unit}`);
      await bmc.do(`systemctl stop ${unit}`);
      expect(await bmc.do(`systemctl show --value -p Result ${unit}`), unit).toBe('success');
      await bmc.do(`systemctl start ${unit}`);

      await bmc.do(`systemctl kill --kill-whom=main --signal=SIGKILL ${unit}`);
      await expect.poll(status, { message: unit }).toBe('1\nrunning');
      await expect.poll(() => everything(bmc), { message: unit }).toEqual(before);
    }
    expect(await bmc.cli('sim status')).toEqual(host);
  });

  test('an unprivileged user may look, and may change nothing', async () => {
    const bmc = current();
    const host = `${X}.State.Host /xyz/openbmc_project/state/host0 ${X}.State.Host`;
    const attempt = (line, user = AS_NOBODY) => bmc.run(...user, ...line.split(' '));

    expect((await attempt(`busctl get-property ${host} CurrentHostState`)).stdout).toContain('Run');
    for (const line of [
      `set-property ${host} RequestedHostTransition s ${X}.State.Host.Transition.Off`,
      `call ${X}.Ipmi.Host /xyz/openbmc_project/Ipmi ${X}.Ipmi.Server execute yyyaya{sv} 0 0 2 1 0 0`,
      `call ${X}.Logging /xyz/openbmc_project/logging ${X}.Collection.DeleteAll DeleteAll`,
      `call ${X}.User.Manager /org/pilotlight/accounts org.pilotlight.Accounts List`,
      `call org.freedesktop.DBus / org.freedesktop.DBus RequestName su ${X}.Ipmi.Channel.kcs 0`,
    ]) {
      expect((await attempt(`busctl ${line}`)).stderr, line).toMatch(/denied|not allowed|policy/i);
    }

    const asLogging = [
      'setpriv',
      '--reuid=pilotlight-logging',
      '--regid=pilotlight',
      '--init-groups',
    ];
    const accounts = `busctl call ${X}.User.Manager /org/pilotlight/accounts org.pilotlight.Accounts`;
    expect((await attempt(`${accounts} List`, asLogging)).stderr).toMatch(/denied|policy/i);
    expect(await bmc.state('Host', 'CurrentHostState')).toBe('Running');
  });

  test("no other service can see the accounts' files", async () => {
    const bmc = current();
    const seeing = [];
    for (const { unit } of await serviceUnits(bmc)) {
      const pid = await bmc.do(`systemctl show --value -p MainPID ${unit}`);
      const folders = await bmc.do(`ls /proc/${pid}/root/var/lib/pilotlight`);
      if (folders.split('\n').includes('users')) seeing.push(unit);
    }
    expect(seeing).toEqual([`${X}.User.Manager.service`]);
  });
}
