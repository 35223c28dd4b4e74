import { output, TestBmc } from '@pilotlight/testing';
import { expect, test } from 'vitest';

test('a power target is reached while the mapper is away', async () => {
  const bmc = await TestBmc.start({ args: ['--without=object-mapper'] });
  const systemd = ['org.freedesktop.systemd1', '/org/freedesktop/systemd1'];
  const start = ['org.freedesktop.systemd1.Manager', 'StartUnit', 'ss'];

  const target = 'obmc-chassis-hard-poweroff@0.target';
  expect(await output(bmc.busctl('call', ...systemd, ...start, target, 'replace'))).toContain(
    '/job/',
  );
});
