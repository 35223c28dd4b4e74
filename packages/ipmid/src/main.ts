import { Listeners } from '@pilotlight/bus';
import { IPMI_COMMANDS_PATH, IPMI_SERVICE, IpmiCommands } from '@pilotlight/interfaces/ipmi';
import { Dispatcher } from '@pilotlight/ipmi';
import { defineService } from '@pilotlight/service';
import { completionFor } from './bus-errors.ts';
import { allCommands } from './commands/all.ts';
import { IpmiConfig } from './config.ts';
import { isOnAllowlist, restrictHost } from './restriction.ts';
import { serveTransports } from './transports.ts';

export default defineService({
  busNames: [IPMI_SERVICE, 'xyz.openbmc_project.Control.Host'],
  async start(service) {
    const { bus, mapper, board, log } = service;
    const config = await board.section('ipmi', IpmiConfig);
    const commands = allCommands({ ...service, config, warmResets: new Listeners(bus.report) });

    const dispatcher = new Dispatcher(commands, {
      allows: restrictHost(mapper),
      onError: (error, command) => completionFor(error, command, log),
    });
    await serveTransports(bus, log, (request, caller) => dispatcher.dispatch(request, caller));

    bus.serve(IPMI_COMMANDS_PATH, IpmiCommands, {
      methods: {
        List: () =>
          commands.map((command) => ({
            ...command,
            group: command.group ?? 0,
            hostOnly: command.onlyOn !== undefined,
            allowlisted: isOnAllowlist(command),
          })),
      },
    });
  },
});
