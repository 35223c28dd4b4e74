// IPMI 2.0, sections 22.1 to 22.8. HostIpmi can only raise attention, so the bridge learns from the
// traffic when to drop it.

import { Completion, type IpmiRequest, type IpmiResponse, NetFn } from '@pilotlight/ipmi';
import type { HostLink } from './link.ts';

const SET_GLOBAL_ENABLES = 0x2e;
const CLEAR_MESSAGE_FLAGS = 0x30;
const GET_MESSAGE_FLAGS = 0x31;
const READ_EVENT_MESSAGE_BUFFER = 0x35;

const RECEIVE_INTERRUPT = 0x01;
const EVENT_BUFFER_FULL = 0x02;

/**
 * Attention is dropped before ipmid sees a request that looks at the messages, so that a call for
 * attention that crosses the request is never lost.
 */
export function beforeRequest(link: HostLink, { netFn, command, data }: IpmiRequest): void {
  const clears = command === CLEAR_MESSAGE_FLAGS && (data[0] ?? 0) & EVENT_BUFFER_FULL;
  const looks = command === GET_MESSAGE_FLAGS || command === READ_EVENT_MESSAGE_BUFFER;
  if (netFn === NetFn.App && (clears || looks)) void link.setAttention(false);
}

export function afterResponse(link: HostLink, request: IpmiRequest, response: IpmiResponse): void {
  if (request.netFn !== NetFn.App || response.completion !== Completion.Ok) return;

  if (request.command === GET_MESSAGE_FLAGS && response.data[0]) void link.setAttention(true);
  if (request.command === SET_GLOBAL_ENABLES) {
    link.enableInterrupt?.(Boolean((request.data[0] ?? 0) & RECEIVE_INTERRUPT));
  }
}
