// dbus-next publishes types for its entry point only, which also loads its slow marshaller.

declare module 'dbus-next/lib/handshake.js' {
  import type { Duplex } from 'node:stream';

  export default function handshake(
    stream: Duplex,
    options: { authMethods: string[] },
    done: (error: Error | Buffer | null) => void,
  ): void;
}

declare module 'dbus-next/lib/constants.js' {
  const constants: {
    MessageType: { METHOD_CALL: 1; METHOD_RETURN: 2; ERROR: 3; SIGNAL: 4 };
    MessageFlag: { NO_REPLY_EXPECTED: 1; NO_AUTO_START: 2 };
    NameFlag: { DO_NOT_QUEUE: 4 };
    RequestNameReply: { EXISTS: 3 };
    endianness: { le: number; be: number };
    protocolVersion: number;
    headerTypeId: Record<
      | 'path'
      | 'interface'
      | 'member'
      | 'errorName'
      | 'replySerial'
      | 'destination'
      | 'sender'
      | 'signature',
      number
    >;
  };
  export default constants;
}
