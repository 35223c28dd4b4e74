import { implement } from '@pilotlight/bus';
import { GpioOptions } from '@pilotlight/gpio';
import { PowerWiring } from '@pilotlight/gpio/power-wiring';
import type { SocketChip } from '@pilotlight/gpio/socket-chip';
import { NotAllowed, UnsupportedRequest } from '@pilotlight/interfaces/errors';
import { POST_CODE_PATH, PostCode } from '@pilotlight/interfaces/state';
import { VIRTUAL_HOST_PATH, VirtualHost } from '@pilotlight/interfaces/virtual-host';
import { VM_SOCKET } from '@pilotlight/ipmi/vm-protocol';
import { listenOnSocket, sleep } from '@pilotlight/service';
import type { BoardContext } from '../flags.ts';
import { fitHost } from '../host/fit.ts';
import type { Fault, Host, HostSocket } from '../host/host.ts';
import { introduceHost } from '../host/introduction.ts';
import { SERIAL_SOCKET, SerialPort } from '../host/serial-port.ts';
import type { CdDrive } from '../media/start.ts';
import type { Rails } from '../rails.ts';
import { Mains } from './mains.ts';
import { Supply } from './supply.ts';
import { wire } from './wiring.ts';

const TAP_MS = 50;

/** How much longer than the BMC's limit a long press lasts. */
const LONG_PRESS_MARGIN_MS = 500;

export interface Power {
  readonly rails: Rails;
  resetBmc(): void;
}

/** Supplies the GPIO lines and the serial line, with a host behind them. */
export async function startPower(
  context: BoardContext,
  chip: SocketChip,
  drive: CdDrive,
): Promise<Power> {
  const { bus, mapper, board, paths, clock, log, stopping, onStop } = context;
  const gpio = await board.section('gpio', GpioOptions);
  const wiring = await board.section('power', PowerWiring);
  const faults = new Set<Fault>();
  const postCodes = mapper.client(PostCode, POST_CODE_PATH);

  const socket: HostSocket = {
    serial: new SerialPort(bus.report),
    ipmiSocket: paths.onMachine(VM_SOCKET),
    drive,
    faults,
    bootBegan: () => status.update({ Boots: status.get('Boots') + 1, BootedFrom: '' }),
    bootedFrom: (BootedFrom) => status.update({ BootedFrom }),
    entered(Phase) {
      status.update({ Phase });
      switches.fault?.(Phase === 'Crashed');
    },
    postCode(code) {
      // The board does the work of upstream's port snooping daemon. Unheard codes are lost.
      const value = { primary: Buffer.of(code), secondary: Buffer.alloc(0) };
      postCodes.set('Value', value).catch(() => undefined);
    },
    poweredOff: () => void supply.switch(false),
  };

  const host = await fitHost(context, socket);
  const supply: Supply = new Supply(host, faults, log, bus.report);
  const switches = wire(context, chip, wiring, supply);
  const mains = new Mains(context, chip, supply);

  const untilIntroduced = await introduceHost(context, host.hardware);

  const upset = (act: (host: Host) => Promise<void>) => async (): Promise<void> => {
    if (!(await supply.withHost(act))) throw NotAllowed('The host is off');
  };

  const status = implement(VirtualHost, {
    values: { Powered: false, Phase: 'Off', BootedFrom: '', Boots: 0, Faults: [] },
    methods: {
      async AddFault({ fault }): Promise<void> {
        status.update({ Faults: [...faults.add(fault)] });
        if (fault === 'NoPowerGood') await supply.switch(false);
      },
      ClearFaults(): void {
        faults.clear();
        status.update({ Faults: [] });
      },
      Hang: upset((host) => host.hang()),
      Crash: upset((host) => host.crash()),
      ShutDown: upset((host) => host.shutDown()),
      async Press({ button, long }) {
        const press = switches[button];
        if (!press) throw UnsupportedRequest(`This board has no ${button.toLowerCase()} button`);

        press(true);
        await sleep(clock, long ? wiring.longPressMs + LONG_PRESS_MARGIN_MS : TAP_MS, stopping);
        press(false);
      },
      LoseAcPower: () => mains.lose(),
      AwaitIntroduction: untilIntroduced,
    },
  });
  supply.onChange((Powered) => status.update({ Powered }));
  bus.add(VIRTUAL_HOST_PATH, status);

  onStop(() => supply.switch(false));
  onStop(await listenOnSocket(paths.onMachine(SERIAL_SOCKET), (one) => socket.serial.accept(one)));
  onStop(await listenOnSocket(paths.onMachine(gpio.socket), (one) => chip.accept(one)));
  return { rails: supply, resetBmc: () => mains.resetBmc() };
}
