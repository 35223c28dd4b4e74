// Debian's kernel has no KCS device for a BMC, and its BT driver is for ARM. So the guest's are
// CUSE devices that this file serves: the system calls are real, and the driver is a stand-in.

import { constants } from 'node:os';

const Operation = { Open: 14, Read: 15, Write: 16, Release: 18, Ioctl: 39, Poll: 40, Init: 4096 };
const REQUEST_HEADER_BYTES = 40;
const WRITE_HEADER_BYTES = 40;
const NOTIFY_POLL = 1;
const POLLIN = 1;
const IPMI_IOCTLS = 0xb1;
const { EAGAIN, EBUSY, EINVAL } = constants.errno;

const words = (...values) => Buffer.from(Int32Array.from(values).buffer);
const hexOf = (bytes) => bytes.toString('hex').replace(/..(?!$)/g, '$& ');

/** The host's side of a device that, like the kernel's, carries whole messages and opens once. */
export class CharacterDevice {
  /** What the BMC has done, oldest first: the bytes of a write, or `ioctl b100`. */
  readonly seen = [];
  isOpen = false;
  refusesIoctls = false;
  #requests = [];
  #pollHandle;

  constructor(
    private readonly name,
    private readonly port,
  ) {
    let unread = Buffer.alloc(0);
    port.on('data', (chunk) => {
      unread = Buffer.concat([unread, chunk]);
      while (unread.length >= 4 && unread.length >= unread.readUInt32LE(0)) {
        const message = unread.subarray(0, unread.readUInt32LE(0));
        unread = unread.subarray(message.length);

        const reply = this.#serve(message.readUInt32LE(4), message.subarray(REQUEST_HEADER_BYTES));
        const id = message.subarray(8, 16);
        if (typeof reply === 'number') this.#send(-reply, id, Buffer.alloc(0));
        else if (reply) this.#send(0, id, reply);
      }
    });
  }

  /** The host writes these bytes. With several requests, it gives each up as soon as it is read. */
  ask(...requests) {
    this.seen.length = 0;
    this.#requests = requests.map((hex) => Buffer.from(hex.replaceAll(' ', ''), 'hex'));
    if (this.#pollHandle) this.#send(NOTIFY_POLL, Buffer.alloc(8), this.#pollHandle);
  }

  #send(status, id, body) {
    this.port.write(Buffer.concat([words(16 + body.length, status), id, body]));
  }

  /** The reply's body, an errno, or nothing for a message that has no reply. */
  #serve(operation, body) {
    switch (operation) {
      case Operation.Init:
        // Version 7.31, with reads and writes of up to a page.
        return Buffer.concat([
          words(7, 31, 0, 0, 4096, 4096, ...Array(12).fill(0)),
          Buffer.from(`DEVNAME=${this.name}\0`),
        ]);

      case Operation.Open:
        if (this.isOpen) return EBUSY;
        this.isOpen = true;
        return Buffer.alloc(16);

      case Operation.Release:
        this.isOpen = false;
        return 0;

      case Operation.Poll:
        this.#pollHandle = body.subarray(8, 16);
        return words(this.#requests.length > 0 ? POLLIN : 0, 0);

      case Operation.Read:
        return this.#requests.shift() ?? EAGAIN;

      case Operation.Write:
        this.seen.push(hexOf(body.subarray(WRITE_HEADER_BYTES)));
        return words(body.length - WRITE_HEADER_BYTES, 0);

      case Operation.Ioctl: {
        const request = body.readUInt32LE(12);
        if (request >> 8 !== IPMI_IOCTLS || this.refusesIoctls) return EINVAL;
        this.seen.push(`ioctl ${request.toString(16)}`);
        return Buffer.alloc(16);
      }
    }
  }
}
