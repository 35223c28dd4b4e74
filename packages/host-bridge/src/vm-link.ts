import type { Socket } from 'node:net';
import {
  encodeControl,
  encodeResponse,
  MAX_RESPONSE_DATA_BYTES,
  VmCapability,
  VmControl,
  VmDecoder,
  type VmMessage,
} from '@pilotlight/ipmi/vm-protocol';
import { listenOnSocket } from '@pilotlight/service';
import { type Answer, fitted, type HostLink, MAX_UNREAD_BYTES } from './link.ts';

/** Listens for a virtual machine. There is one host, so the last to speak takes the link. */
export async function openVmLink(path: string, answer: Answer): Promise<HostLink> {
  let host: Socket | undefined;
  let canInterrupt = false;

  function send(socket: Socket | undefined, bytes: Uint8Array): boolean {
    if (socket && socket.writableLength > MAX_UNREAD_BYTES) socket.destroy();
    if (!socket?.writable) return false;
    socket.write(bytes);
    return true;
  }

  async function respond(socket: Socket, request: VmMessage): Promise<void> {
    send(socket, encodeResponse(request, fitted(await answer(request), MAX_RESPONSE_DATA_BYTES)));
  }

  const close = await listenOnSocket(path, (socket) => {
    const decoder = new VmDecoder();

    socket.on('data', (chunk: Buffer) => {
      for (const frame of decoder.push(chunk)) {
        host = socket;
        if (frame.kind === 'message') void respond(socket, frame);
        else if (frame.code === VmControl.Capabilities) {
          canInterrupt = Boolean((frame.data[0] ?? 0) & VmCapability.Interrupt);
        }
      }
    });
  });

  return {
    close,
    async setAttention(isRaised) {
      const raise = canInterrupt ? VmControl.AttentionWithInterrupt : VmControl.Attention;
      return send(host, encodeControl(isRaised ? raise : VmControl.ClearAttention));
    },
    enableInterrupt(isEnabled) {
      const code = isEnabled ? VmControl.EnableInterrupt : VmControl.DisableInterrupt;
      if (canInterrupt) send(host, encodeControl(code));
    },
  };
}
