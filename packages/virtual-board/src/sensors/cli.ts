import type { Client } from '@pilotlight/bus';
import { VIRTUAL_BOARD_SERVICE } from '@pilotlight/interfaces/virtual-bmc';
import { VIRTUAL_SENSORS_PATH, VirtualSensors } from '@pilotlight/interfaces/virtual-sensors';
import { UserError } from '@pilotlight/service';
import { defineCommands, type GlobalArgs, print, withBmc } from '@pilotlight/service/cli';

/** `act` gives the full name of what it acted on, and `outcome` finishes the sentence. */
function perform(
  args: GlobalArgs,
  outcome: string,
  act: (board: Client<typeof VirtualSensors>) => Promise<string>,
): Promise<void> {
  return withBmc(args, async ({ bus }) => {
    const name = await act(bus.client(VirtualSensors, VIRTUAL_BOARD_SERVICE, VIRTUAL_SENSORS_PATH));
    print(args, { name }, `${name} ${outcome}`);
  });
}

function toNumber(text: string): number {
  if (text.trim() === '' || Number.isNaN(Number(text)))
    throw new UserError(`"${text}" is not a number`);
  return Number(text);
}

const TEXT = { type: 'string', demandOption: true } as const;
const SENSOR = { ...TEXT, describe: 'Such as temperature/cpu0, or just cpu0' };
const PART = { ...TEXT, describe: 'Such as system/chassis/fan0, or just fan0' };

export default defineCommands((cli) =>
  cli
    .command(
      'set-sensor <sensor> <value>',
      'Hold a sensor at a value, in °C, V, A, W or RPM',
      (command) => command.positional('sensor', SENSOR).positional('value', TEXT),
      (args) =>
        perform(args, `is held at ${args.value}`, (board) =>
          board.call('Set', { sensor: args.sensor, value: toNumber(args.value) }),
        ),
    )
    .command(
      'fail-sensor <sensor>',
      'Make every read of a sensor fail',
      (command) => command.positional('sensor', SENSOR),
      (args) => perform(args, 'is failing', (board) => board.call('Fail', args)),
    )
    .command(
      'release-sensor <sensor>',
      'Let a held or failed sensor read true again',
      (command) => command.positional('sensor', SENSOR),
      (args) => perform(args, 'is released', (board) => board.call('Release', args)),
    )
    .command(
      'pull <part>',
      'Pull a part out',
      (command) => command.positional('part', PART),
      (args) => perform(args, 'is out', (board) => board.call('Pull', args)),
    )
    .command(
      'insert <part>',
      'Plug a part back in',
      (command) => command.positional('part', PART),
      (args) => perform(args, 'is in', (board) => board.call('Insert', args)),
    ),
);
