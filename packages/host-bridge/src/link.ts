import { Completion, type IpmiRequest, type IpmiResponse } from '@pilotlight/ipmi';
import { failure } from './exchange.ts';

/** A host that lets this much go unread has stopped listening. */
export const MAX_UNREAD_BYTES = 64 * 1024;

/** A response that a link cannot carry is refused, never cut. */
export const fitted = (response: IpmiResponse, maxDataBytes: number): IpmiResponse =>
  response.data.length <= maxDataBytes ? response : failure(Completion.CannotReturnBytes);

/** Answers a request from the host. It never rejects, and never takes long enough to be given up. */
export type Answer = (request: IpmiRequest) => Promise<IpmiResponse>;

/** One kind of system interface. It is opened with an `Answer`, to which it puts each request. */
export interface HostLink {
  /** Raises or drops the flag that tells the host to ask for messages. False if it cannot. */
  setAttention(isRaised: boolean): Promise<boolean>;
  /** For a link that must itself interrupt the host when a response is ready. */
  enableInterrupt?(isEnabled: boolean): void;
  close(): Promise<void>;
}
