import type { Clock } from '@pilotlight/service';
import type { QemuProcess } from './process.ts';
import type { GuestSerial } from './serial.ts';

const LOOK_EVERY_MS = 250;

/** Five minutes' worth: firmware that is neither of these two must not be typed at for ever. */
const MAX_LOOKS = 1200;

/** For each firmware: the output after which it takes its key, and that which says it has done so. */
const MENUS = {
  Legacy: { cue: 'Press ESC', key: '\x1b', opened: 'Select boot device' },
  // OVMF only clears the screen. The key is a VT100+ terminal's F2.
  EFI: { cue: '\x1b[2J', key: '\x1b2', opened: 'UiApp' },
} as const;

/** QEMU has no option that enters the setup, so this taps the key as somebody at the console would. */
export async function enterSetup(
  qemu: QemuProcess,
  bootType: keyof typeof MENUS,
  serial: GuestSerial,
  clock: Clock,
): Promise<void> {
  const { cue, key, opened } = MENUS[bootType];

  for (let look = 0; look < MAX_LOOKS && qemu.isRunning && !serial.hasShown(opened); look++) {
    if (serial.hasShown(cue)) serial.type(key);
    await new Promise<void>((resolve) => clock.after(LOOK_EVERY_MS, resolve));
  }
}
