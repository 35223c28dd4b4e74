import type { Clock } from '@pilotlight/service';
import type { QemuProcess } from './process.ts';
import type { GuestSerial } from './serial.ts';

const PRESS_EVERY_MS = 250;
const MAX_PRESSES = 480;

/** The key that opens each firmware's menu, and words that show it to be open. */
const MENUS = {
  Legacy: { key: 'esc', title: 'Select boot device' },
  EFI: { key: 'f2', title: 'Boot Manager' },
} as const;

/** QEMU has no option that enters the setup, so this taps the key as somebody at the server would. */
export async function enterSetup(
  qemu: QemuProcess,
  bootType: keyof typeof MENUS,
  serial: GuestSerial,
  clock: Clock,
): Promise<void> {
  const { key, title } = MENUS[bootType];

  for (let press = 0; press < MAX_PRESSES && qemu.isRunning && !serial.shows(title); press++) {
    await qemu.tell('send-key', { keys: [{ type: 'qcode', data: key }] });
    await new Promise<void>((resolve) => clock.after(PRESS_EVERY_MS, resolve));
  }
}
