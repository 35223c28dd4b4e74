import type { Client } from '@pilotlight/bus';
import { VIRTUAL_BOARD_SERVICE } from '@pilotlight/interfaces/virtual-bmc';
import { VIRTUAL_HOST_PATH, VirtualHost } from '@pilotlight/interfaces/virtual-host';
import { defineCommands, type GlobalArgs, print, table, withBmc } from '@pilotlight/service/cli';

type Host = Client<typeof VirtualHost>;

/** A long press lasts as long as the board says, which may be an hour. */
const PRESS_TIMEOUT_MS = 2 * 3_600_000;

const FAULT_NAMES = {
  HangInBoot: 'hang-boot',
  IgnoreSoftOff: 'hang-shutdown',
  NoPowerGood: 'power-fault',
} as const;

function withHost(args: GlobalArgs, work: (host: Host) => Promise<unknown>): Promise<void> {
  return withBmc(args, ({ bus }) =>
    work(bus.client(VirtualHost, VIRTUAL_BOARD_SERVICE, VIRTUAL_HOST_PATH)),
  );
}

async function statusOf(host: Host) {
  const { Powered, Phase, BootedFrom, Boots, Faults } = await host.getAll();
  return {
    powered: Powered,
    phase: Phase.toLowerCase(),
    bootedFrom: BootedFrom || null,
    boots: Boots,
    faults: Faults.map((fault) => FAULT_NAMES[fault]),
  };
}

/** Acts, and then says `done`, or with `--json` gives the status. */
function inject(args: GlobalArgs, done: string, act: (host: Host) => Promise<unknown>) {
  return withHost(args, async (host) => {
    await act(host);
    print(args, await statusOf(host), done);
  });
}

const HANGS = {
  now: (args: GlobalArgs) => inject(args, 'The host has hung', (host) => host.call('Hang')),
  boot: (args: GlobalArgs) =>
    inject(args, 'Every boot will hang, until "recover"', (host) =>
      host.call('AddFault', { fault: 'HangInBoot' }),
    ),
  shutdown: (args: GlobalArgs) =>
    inject(args, 'The host will ignore soft off, until "recover"', (host) =>
      host.call('AddFault', { fault: 'IgnoreSoftOff' }),
    ),
};

export default defineCommands((cli) =>
  cli
    .command(
      'status',
      'Show what the host is really doing, and what it booted from',
      (status) => status,
      (args) =>
        withHost(args, async (host) => {
          const status = await statusOf(host);
          const rows = [
            ['Power', status.powered ? 'on' : 'off'],
            ['Host', status.phase],
            ['Booted from', status.bootedFrom ?? '-'],
            ['Boots', status.boots],
            ['Faults', status.faults.join(', ') || 'none'],
          ];
          print(args, status, table(rows));
        }),
    )
    .command(
      'hang [when]',
      'Hang the host now, in every boot, or whenever it is asked to shut down',
      (hang) =>
        hang.positional('when', {
          choices: ['now', 'boot', 'shutdown'] as const,
          default: 'now' as const,
        }),
      (args) => HANGS[args.when](args),
    )
    .command(
      'crash',
      'Stop the host with a machine check',
      (crash) => crash,
      (args) => inject(args, 'The host has crashed', (host) => host.call('Crash')),
    )
    .command(
      'shutdown',
      'Have the host shut down and turn itself off',
      (shutdown) => shutdown,
      (args) => inject(args, 'The host is shutting down', (host) => host.call('ShutDown')),
    )
    .command(
      'power-fault',
      'Drop power-good, and keep it from coming',
      (fault) => fault,
      (args) =>
        inject(args, 'Power-good will stay low, until "recover"', (host) =>
          host.call('AddFault', { fault: 'NoPowerGood' }),
        ),
    )
    .command(
      'recover',
      'End the faults of "hang boot", "hang shutdown" and "power-fault"',
      (recover) => recover,
      (args) => inject(args, 'No faults are in force', (host) => host.call('ClearFaults')),
    )
    .command(
      'press <button>',
      'Press a button on the front panel',
      (press) =>
        press
          .positional('button', { choices: ['power', 'reset'] as const, demandOption: true })
          .option('long', { type: 'boolean', default: false, describe: 'Hold it down' }),
      (args) => {
        const press = {
          button: args.button === 'power' ? 'Power' : 'Reset',
          long: args.long,
        } as const;
        return inject(args, `Pressed the ${args.button} button`, (host) =>
          host.call('Press', press, { timeoutMs: PRESS_TIMEOUT_MS }),
        );
      },
    )
    .command(
      'ac-loss',
      'Cut the mains for a moment: the host dies and the BMC starts afresh',
      (loss) => loss,
      (args) =>
        inject(args, 'The power was cut; the BMC is starting', (host) => host.call('LoseAcPower')),
    ),
);
