import { join } from 'node:path';
import { type ServiceContext, UserError } from '@pilotlight/service';
import type { Hardware, Host, HostSocket } from '../host/host.ts';
import { planBoot } from './boot-plan.ts';
import { commandLine, type Machine } from './command-line.ts';
import { queryHardware } from './hardware.ts';
import { findQemu, NO_UEFI, prepareUefi } from './installation.ts';
import type { QemuOptions } from './options.ts';
import { QemuProcess } from './process.ts';
import { QemuHost } from './qemu-host.ts';
import { GuestSerial } from './serial.ts';

/** Builds the guest without running it: a mistake shows now, and its parts are known while off. */
async function rehearse(
  { paths, clock, log }: ServiceContext,
  machine: Machine,
): Promise<Hardware> {
  const { options } = machine;
  const uefi = options.isAlwaysUefi ? await prepareUefi(options, paths.state) : undefined;
  if (options.isAlwaysUefi && !uefi) throw new UserError(NO_UEFI);

  const args = commandLine(machine, { plan: planBoot(options, undefined, false), uefi });
  const qemu = await QemuProcess.start(options.program, args, clock);
  try {
    const { enabled } = await qemu.execute<{ enabled: boolean }>('query-kvm');
    log.info(`The host is a QEMU guest, under ${enabled ? 'KVM' : 'software emulation'}`);
    return { ...(await queryHardware(qemu)), bootType: uefi ? 'EFI' : 'Legacy' };
  } finally {
    await qemu.stop();
  }
}

export async function fitQemuHost(
  context: ServiceContext,
  socket: HostSocket,
  options: QemuOptions,
): Promise<Host> {
  const serialSocket = join(context.paths.run, 'serial');
  const { ipmiSocket } = socket;
  const machine = { ...(await findQemu(options)), options, serialSocket, ipmiSocket };

  const serial = new GuestSerial(socket.serial);
  context.onStop(await serial.listen(serialSocket));
  return new QemuHost(socket, { machine, serial }, await rehearse(context, machine), context);
}
