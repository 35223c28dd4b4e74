import type { IpmiRequest, IpmiResponse } from '@pilotlight/ipmi';

/** Answers a request from the host. It never rejects, and never takes long enough to be given up. */
export type Answer = (request: IpmiRequest) => Promise<IpmiResponse>;

/** One kind of system interface. It is opened with an `Answer`, to which it puts each request. */
export interface HostLink {
  /** Raises or drops the flag that tells the host to ask for messages. False without a host. */
  setAttention(isRaised: boolean): boolean;
  /** For a link that must itself interrupt the host when a response is ready. */
  enableInterrupt?(isEnabled: boolean): void;
  close(): Promise<void>;
}
