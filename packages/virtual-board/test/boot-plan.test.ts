import { expect, test } from 'vitest';
import { planBoot } from '../src/qemu/boot-plan.ts';

const full = { kernel: { image: 'k' }, disks: ['d'], cdrom: 'c', netdevs: ['user'] };
const diskless = { ...full, disks: [], cdrom: undefined };

test.each([
  [full, 'Default', 'Regular', true, 'kernel disk cdrom network', false],
  [full, 'ExternalMedia', 'Regular', true, 'media cdrom disk network', false],
  [full, 'ExternalMedia', 'Regular', false, 'cdrom disk network', false],
  [full, 'RemovableMedia', 'Regular', true, 'media disk cdrom network', false],
  [full, 'RemovableMedia', 'Regular', false, 'kernel disk cdrom network', true],
  [full, 'HTTP', 'Regular', true, 'network disk cdrom', false],
  [full, 'Default', 'Safe', true, 'disk cdrom network', false],
  [full, 'Default', 'Setup', true, 'disk cdrom network', false],
  [diskless, 'Disk', 'Regular', true, 'kernel network', true],
])('boot order %#', (guest, BootSource, BootMode, hasMedium, order, isDeviceMissing) => {
  expect(planBoot(guest, { BootSource, BootMode }, hasMedium)).toEqual({
    order: order.split(' '),
    entersSetup: BootMode === 'Setup',
    isDeviceMissing,
  });
});
