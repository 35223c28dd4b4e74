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
import { BT, KCS } from './device-kinds.ts';
import { DeviceLink } from './device-link.ts';
import { Exchange, failure } from './exchange.ts';
import type { Answer, HostLink } from './link.ts';
import { openVmLink } from './vm-link.ts';

/** The `hostBridge` section of board.yaml. */
const Options = z
  .object({
    link: z.enum(['vm', 'kcs', 'bt']).default('vm'),
    device: z.string().startsWith('/', 'must be an absolute path').optional(),
  })
  .refine(({ link, device }) => link !== 'vm' || !device, 'a device needs link: kcs or link: bt')
  .prefault({});

async function openLink(context: ServiceContext, answer: Answer): Promise<HostLink> {
  const { board, paths } = context;
  const { link, device } = await board.section('hostBridge', Options);

  // A machine that is a folder has no devices. Its host comes by the socket.
  if (link === 'vm' || paths.onMachine('/dev') !== '/dev') {
    return openVmLink(paths.onMachine(VM_SOCKET), answer);
  }
  const kind = { kcs: KCS, bt: BT }[link];
  return new DeviceLink(device ?? kind.usualDevice, kind, answer, context);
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
        setAttention: async () => result(await link.setAttention(true), constants.errno.ENOTCONN),
      },
    });
  },
});
