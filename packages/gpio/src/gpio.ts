import { type ErrorReporter, Listeners, type Unsubscribe } from '@pilotlight/bus';
import type { ServiceContext } from '@pilotlight/service';
import type { Backend } from './backend.ts';
import { GpioOptions, type Line } from './config.ts';
import { LibgpiodBackend } from './libgpiod/backend.ts';
import { SocketBackend } from './socket-backend.ts';

export interface Input {
  /** Undefined while the line cannot be read. */
  readonly isActive: boolean | undefined;
  onChange(listener: (isActive: boolean | undefined) => unknown): Unsubscribe;
}

/** The board's lines as active or inactive, whichever level that is. */
export class Gpio {
  constructor(
    private readonly backend: Backend,
    private readonly report: ErrorReporter,
  ) {}

  async input({ name, activeLow }: Line): Promise<Input> {
    const changes = new Listeners<boolean | undefined>(this.report);
    const input = {
      isActive: undefined as boolean | undefined,
      onChange: (listener: (isActive: boolean | undefined) => unknown) => changes.add(listener),
    };

    await this.backend.watch(name, (isHigh) => {
      const isActive = isHigh === undefined ? undefined : isHigh !== activeLow;
      if (isActive === input.isActive) return;
      input.isActive = isActive;
      changes.emit(isActive);
    });
    return input;
  }

  /** A line is left alone until it is first set. */
  set({ name, activeLow }: Line, isActive: boolean): Promise<void> {
    return this.backend.drive(name, isActive !== activeLow);
  }
}

function backendFor(options: GpioOptions, { paths, clock, log }: ServiceContext): Backend {
  const complain = (text: string): void => log.error(text);

  // libgpiod sees only this kernel's chips. They are not those of a machine that is a folder.
  if (options.backend === 'libgpiod' && paths.onMachine('/dev') === '/dev') {
    return new LibgpiodBackend({
      timing: options,
      clock,
      complain,
      note: (text) => log.info(text),
    });
  }
  return new SocketBackend(paths.onMachine(options.socket), complain);
}

/** Opens the back end that board.yaml names, until the service stops. */
export async function openGpio(context: ServiceContext): Promise<Gpio> {
  const backend = backendFor(await context.board.section('gpio', GpioOptions), context);
  context.onStop(() => backend.close());
  return new Gpio(backend, context.bus.report);
}
