import { writeFiles } from '@pilotlight/testing';
import { expect, test } from 'vitest';
import { AS_NOBODY } from './services.ts';

const POWER = 'org.openbmc.LegacyApi /org/openbmc/control/power0 org.openbmc.control.Power';
const MAPPER =
  'org.openbmc.objectmapper /org/openbmc/objectmapper/objectmapper org.openbmc.objectmapper.ObjectMapper';

export function legacyApiTests(current) {
  test('the API of 2016 reaches the other services, and a file in /tmp, from its sandbox', async () => {
    const bmc = current();
    await bmc.http('PUT', '/org/openbmc/settings/host0/attr/boot_flags', { data: '8014000000' });
    expect(await bmc.ipmitool('chassis bootparam get 5')).toContain('CD/DVD');

    writeFiles(bmc.root, { 'image-host': 'The image of h2\n' });
    await bmc.do(
      'pilotlight firmware pack /image-host --purpose Host --version h2 --output /tmp/h2.tar',
    );
    await bmc.http('POST', '/org/openbmc/control/flash/bios/action/update', {
      data: ['/tmp/h2.tar'],
    });
    await bmc.http('POST', '/org/openbmc/control/flash/bios/action/done', { data: [] });
    expect((await bmc.http('GET', '/org/openbmc/control/flash/bios')).data.status).toBe(
      'Flash Done',
    );
  });

  test('the API of 2016 shows itself to an unprivileged user, and obeys none', async () => {
    const attempt = (line) => current().run(...AS_NOBODY, 'busctl', ...line.split(' '));

    const found = await attempt(`call ${MAPPER} GetObject s /org/openbmc/control/power0`);
    expect(found.stdout).toContain('org.openbmc.control.Power');
    expect((await attempt(`get-property ${POWER} pgood`)).stdout).toMatch(/^i [01]\n/);
    expect((await attempt(`call ${POWER} setPowerState i 1`)).stderr).toMatch(/denied|policy/i);
  });
}
