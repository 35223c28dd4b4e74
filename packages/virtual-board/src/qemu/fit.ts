import type { Socket } from 'node:net';
import { join } from 'node:path';
import { listenOnSocket, type ServiceContext, UserError } from '@pilotlight/service';
import type { Host, HostSocket } from '../host/host.ts';
import type { SerialPort } from '../host/serial-port.ts';
import { planBoot } from './boot-plan.ts';
import { commandLine, type Machine } from './command-line.ts';
import { findQemu, NO_UEFI, prepareUefi } from './installation.ts';
import type { QemuOptions } from './options.ts';
import { QemuProcess } from './process.ts';
import { QemuHost } from './qemu-host.ts';

/** What is typed at a guest that does not read its serial port is lost beyond this. */
const MAX_TYPED_AHEAD = 64 * 1024;

/** Joins each QEMU in turn to the board's serial line. Returns the way to stop. */
function wireSerial(path: string, serial: SerialPort): Promise<() => Promise<void>> {
  let guest: Socket | undefined;

  serial.onInput((bytes) => {
    if (guest?.writable && guest.writableLength < MAX_TYPED_AHEAD) guest.write(bytes);
  });
  return listenOnSocket(path, (socket) => {
    guest = socket.on('data', (bytes: Buffer) => serial.write(bytes));
  });
}

/** Builds the guest once without running it, so that a mistake shows now and not at power-on. */
async function rehearse({ paths, clock }: ServiceContext, machine: Machine): Promise<void> {
  const { options } = machine;
  const uefi = options.isAlwaysUefi ? await prepareUefi(options, paths.state) : undefined;
  if (options.isAlwaysUefi && !uefi) throw new UserError(NO_UEFI);

  const plan = planBoot(options, undefined, false);
  const args = commandLine(machine, { plan, uefi, medium: undefined });
  const qemu = await QemuProcess.start(options.program, args, clock);
  await qemu.stop();
}

export async function fitQemuHost(
  context: ServiceContext,
  socket: HostSocket,
  options: QemuOptions,
): Promise<Host> {
  const serialSocket = join(context.paths.run, 'serial');
  const { ipmiSocket } = socket;
  const machine = { ...(await findQemu(options)), options, serialSocket, ipmiSocket };

  context.onStop(await wireSerial(serialSocket, socket.serial));
  await rehearse(context, machine);
  return new QemuHost(socket, machine, context);
}
