// As much of ASN.1's distinguished encoding (ITU-T X.690) as it takes to write a certificate.

function element(tag: number, ...parts: Uint8Array[]): Buffer {
  const content = Buffer.concat(parts);
  const size = content.length;
  const sizeBytes = size < 0x100 ? [size] : [size >> 8, size & 0xff];
  const length = size < 0x80 ? [size] : [0x80 | sizeBytes.length, ...sizeBytes];
  return Buffer.concat([Buffer.from([tag, ...length]), content]);
}

function base128(value: number): number[] {
  const digits = [value & 0x7f];
  for (let rest = value >> 7; rest > 0; rest >>= 7) digits.unshift(0x80 | (rest & 0x7f));
  return digits;
}

export const der = {
  true: element(0x01, Buffer.from([0xff])),
  /** The bytes must already be minimal two's complement. */
  integer: (bytes: Uint8Array): Buffer => element(0x02, bytes),
  bitString: (bytes: Uint8Array): Buffer => element(0x03, Buffer.from([0]), bytes),
  octetString: (bytes: Uint8Array): Buffer => element(0x04, bytes),
  oid(dotted: string): Buffer {
    const [first = 0, second = 0, ...rest] = dotted.split('.').map(Number);
    return element(0x06, Buffer.from([first * 40 + second, ...rest].flatMap(base128)));
  },
  utf8String: (text: string): Buffer => element(0x0c, Buffer.from(text)),
  utcTime: (text: string): Buffer => element(0x17, Buffer.from(text)),
  generalizedTime: (text: string): Buffer => element(0x18, Buffer.from(text)),
  sequence: (...parts: Uint8Array[]): Buffer => element(0x30, ...parts),
  set: (...parts: Uint8Array[]): Buffer => element(0x31, ...parts),
  implicit: (index: number, bytes: Uint8Array): Buffer => element(0x80 | index, bytes),
  explicit: (index: number, inner: Uint8Array): Buffer => element(0xa0 | index, inner),
};
