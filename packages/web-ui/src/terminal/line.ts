import { type Signal, signal } from '@preact/signals';
import { session } from '../redfish/session.ts';

const RETRY_MS = 2000;
/** Well within the BMC's limit for one message, which a paste can pass. */
const MESSAGE_BYTES = 4096;

interface Display {
  reset(): void;
  show(bytes: Uint8Array): void;
}

/** The websocket to the host's serial port. It is opened again whenever it closes. */
export class Line {
  readonly state: Signal<'connecting' | 'open' | 'broken'> = signal('connecting');
  /** What the BMC said when it last closed the line. */
  readonly reason: Signal<string> = signal('');

  #socket: WebSocket | undefined;
  #retry: number | undefined;

  open(display: Display): void {
    // A page cannot set a websocket's headers, so the token goes as a subprotocol.
    const protocols = ['pilotlight', `token.${session.value?.token}`];
    const socket = new WebSocket(`wss://${location.host}/console0`, protocols);
    this.#socket = socket;

    socket.binaryType = 'arraybuffer';
    socket.onopen = () => {
      display.reset();
      this.state.value = 'open';
    };
    socket.onmessage = ({ data }) => display.show(new Uint8Array(data));
    socket.onclose = ({ reason }) => {
      this.state.value = 'broken';
      this.reason.value = reason;
      this.#retry = setTimeout(() => this.open(display), RETRY_MS);
    };
  }

  send(bytes: Uint8Array<ArrayBuffer>): void {
    if (this.#socket?.readyState !== WebSocket.OPEN) return;
    for (let start = 0; start < bytes.length; start += MESSAGE_BYTES) {
      this.#socket.send(bytes.subarray(start, start + MESSAGE_BYTES));
    }
  }

  close(): void {
    clearTimeout(this.#retry);
    if (!this.#socket) return;
    this.#socket.onclose = null;
    this.#socket.close();
  }
}
