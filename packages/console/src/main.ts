import { randomUUID } from 'node:crypto';
import {
  CONSOLE_PATH,
  CONSOLE_SERVICE,
  HostConsole,
  MAX_CONSOLE_CHUNK_BYTES,
} from '@pilotlight/interfaces/console';
import { InvalidArgument } from '@pilotlight/interfaces/errors';
import { defineService } from '@pilotlight/service';
import { ConsoleConfig } from './config.ts';
import { Line } from './line.ts';
import { WaitingReaders } from './readers.ts';
import { Scrollback } from './scrollback.ts';

export default defineService({
  busNames: [CONSOLE_SERVICE],
  async start({ bus, board, paths, clock, log, onStop }) {
    const { device, baud, scrollbackKiB } = await board.section('console', ConsoleConfig);
    const stream = randomUUID();
    const scrollback = new Scrollback(scrollbackKiB * 1024);

    const readers = new WaitingReaders(clock);
    bus.names.onDeparture((connection) => readers.wake(connection));
    onStop(() => readers.close());

    const line: Line = new Line({
      path: paths.onMachine(device),
      baud,
      clock,
      log,
      onConnected: (Connected) => served.update({ Connected }),
      onOutput(data) {
        scrollback.append(data);
        readers.wake();
      },
    });
    onStop(() => line.close());

    const served = bus.serve(CONSOLE_PATH, HostConsole, {
      values: { Connected: false, Baud: baud },
      methods: {
        Locate: () => ({ stream, start: BigInt(scrollback.start), end: BigInt(scrollback.end) }),
        async Read(place, { sender }) {
          const wanted = place.stream === stream ? Number(place.position) : 0;
          if (wanted >= scrollback.end) await readers.wait(sender);

          const { position, data } = scrollback.read(wanted, MAX_CONSOLE_CHUNK_BYTES);
          return { stream, position: BigInt(position), data };
        },
        Wake: (_, { sender }) => readers.wake(sender),
        Write({ data }) {
          if (data.length > MAX_CONSOLE_CHUNK_BYTES) {
            throw InvalidArgument(`One write takes at most ${MAX_CONSOLE_CHUNK_BYTES} bytes`);
          }
          line.write(data);
        },
        SendBreak: () => line.sendBreak(),
      },
    });
    await line.open();
  },
});
