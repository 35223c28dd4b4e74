import type { BootOverride } from '@pilotlight/ipmi/boot-flags';
import { bootProgressRequest, osBootRequest } from '@pilotlight/ipmi/host-sensors';
import type { BmcDriver } from './bmc-driver.ts';
import type { HostSocket } from './host.ts';

const SELF_TEST = [
  { stage: 'PrimaryProcInit', postCode: 0x10, text: 'Processors' },
  { stage: 'MemoryInit', postCode: 0x30, text: 'Memory' },
  { stage: 'PCIInit', postCode: 0x90, text: 'PCI devices' },
] as const;

const SETUP_POST_CODE = 0xab;
const OS_START_POST_CODE = 0xad;

/** The self test's stages, and the loading of the system. */
const PAUSES_PER_BOOT = SELF_TEST.length + 1;

const DEVICES: Record<BootOverride['BootSource'], string> = {
  Default: 'disk',
  Disk: 'disk',
  Network: 'network',
  HTTP: 'network',
  ExternalMedia: 'cdrom',
  RemovableMedia: 'usb',
};

export interface BootPorts {
  socket: HostSocket;
  bmc: BmcDriver;
  print(line: string): void;
  /** Lets this fraction of a boot's time go by. */
  pause(fraction: number): Promise<void>;
}

/** One boot, from reset to the phase in which the host is left. */
export async function boot(ports: BootPorts): Promise<'Hung' | 'Setup' | 'Running'> {
  const { socket, bmc, print } = ports;
  const pause = (): Promise<void> => ports.pause(1 / PAUSES_PER_BOOT);
  print('');
  print('Pilotlight simulated host firmware');

  for (const { stage, postCode, text } of SELF_TEST) {
    socket.postCode(postCode);
    await bmc.send(bootProgressRequest(stage));
    await bmc.feedBootWatchdog();
    if (stage === 'MemoryInit' && socket.faults.has('HangInBoot')) return 'Hung';

    await pause();
    print(`${text}: OK`);
  }

  const override = await bmc.takeBootOverride();
  await bmc.stopBootWatchdog();
  if (override?.CMOSClear) print('CMOS cleared');

  if (override?.BootMode === 'Setup') {
    socket.postCode(SETUP_POST_CODE);
    socket.bootedFrom('setup');
    await bmc.send(bootProgressRequest('SystemSetup'));
    print('Firmware setup. Type "reboot" to leave.');
    return 'Setup';
  }

  const wanted = DEVICES[override?.BootSource ?? 'Default'];
  const isMissing = wanted === DEVICES.ExternalMedia && !socket.drive.medium;
  if (isMissing) print('No medium in the CD drive');

  const device = isMissing ? DEVICES.Default : wanted;
  socket.postCode(OS_START_POST_CODE);
  socket.bootedFrom(device);
  print(`Booting from ${device}${override?.BootMode === 'Safe' ? ' in safe mode' : ''}`);
  await bmc.send(bootProgressRequest('OSStart'));

  await pause();
  await bmc.send(osBootRequest('BootComplete'));
  print('Boot complete. Type "help" for the commands.');
  return 'Running';
}
