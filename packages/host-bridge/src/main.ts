import { constants } from 'node:os';
import {
  HOST_IPMI_PATH,
  HOST_IPMI_SERVICE,
  HostIpmi,
  IPMI_SERVICE,
} from '@pilotlight/interfaces/ipmi';
import { Completion } from '@pilotlight/ipmi';
import { VM_SOCKET } from '@pilotlight/ipmi/vm-protocol';
import { defineService, type ServiceContext } from '@pilotlight/service';
import * as z from 'zod';
import { afterResponse, beforeRequest } from './attention.ts';
import { Exchange, failure } from './exchange.ts';
import type { Answer, HostLink } from './link.ts';
import { openVmLink } from './vm-link.ts';

/** The `hostBridge` section of board.yaml. */
const Options = z.object({ link: z.enum(['vm']).default('vm') }).prefault({});

async function openLink({ board, paths }: ServiceContext, answer: Answer): Promise<HostLink> {
  const options = await board.section('hostBridge', Options);
  switch (options.link) {
    case 'vm':
      return openVmLink(paths.onMachine(VM_SOCKET), answer);
  }
}

const result = (succeeded: boolean, errno: number): bigint => BigInt(succeeded ? 0 : -errno);

export default defineService({
  busNames: [HOST_IPMI_SERVICE],
  async start(context) {
    const { bus, clock, onStop } = context;

    const exchange = new Exchange(clock, (seq, { netFn, lun, command, data }) =>
      bridge.emit('ReceivedMessage', { seq, netFn, lun, command, data: Buffer.from(data) }),
    );
    onStop(() => exchange.abandonAll());
    bus.names.onChange(({ name, oldOwner }) => {
      if (name === IPMI_SERVICE && oldOwner) exchange.abandonAll();
    });

    const link: HostLink = await openLink(context, async (request) => {
      // ipmid listens only to the owner of this bridge's name.
      const isHeard = [IPMI_SERVICE, HOST_IPMI_SERVICE].every((name) => bus.names.ownerOf(name));
      if (!isHeard) return failure(Completion.Initializing);

      beforeRequest(link, request);
      const response = await exchange.ask(request);
      afterResponse(link, request, response);
      return response;
    });
    onStop(() => link.close());

    const bridge = bus.serve(HOST_IPMI_PATH, HostIpmi, {
      methods: {
        sendMessage: ({ seq, command, completion, data }): bigint =>
          result(exchange.respond(seq, command, { completion, data }), constants.errno.EINVAL),
        setAttention: () => result(link.setAttention(true), constants.errno.ENOTCONN),
      },
    });
  },
});
