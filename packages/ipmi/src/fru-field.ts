// The texts in a FRU image. Platform Management FRU Information Storage Definition 1.0, section 13.

export type FruEncoding = 'binary' | 'bcd-plus' | 'six-bit' | 'latin1' | 'utf16';

export interface FruField {
  /** For a binary field, its bytes in hexadecimal. */
  text: string;
  encoding: FruEncoding;
}

/** The type and length byte that follows an area's last field. */
export const END_OF_FIELDS = 0xc1;

const LENGTH_BITS = 6;
const MAX_FIELD_BYTES = 2 ** LENGTH_BITS - 1;

const TYPE_CODES = { binary: 0, 'bcd-plus': 1, 'six-bit': 2, latin1: 3, utf16: 3 };

/** The last three are reserved; they are shown as ipmitool shows them. */
const BCD_DIGITS = '0123456789 -.:,_';

/** Six-bit ASCII is the 64 characters from the space on. */
const SPACE = 0x20;

export const fieldLength = (typeAndLength: number): number => typeAndLength & MAX_FIELD_BYTES;

function unpackSixBit(bytes: Buffer): string {
  const codes = Array.from({ length: Math.floor((bytes.length * 8) / 6) }, (_, index) => {
    const at = (index * 6) >> 3;
    const pair = (bytes[at] ?? 0) | ((bytes[at + 1] ?? 0) << 8);
    return SPACE + ((pair >> ((index * 6) % 8)) & 0x3f);
  });
  return String.fromCharCode(...codes);
}

function packSixBit(text: string): Buffer {
  const bytes = Buffer.alloc(Math.ceil((text.length * 6) / 8));
  [...text].forEach((character, index) => {
    const at = (index * 6) >> 3;
    const pair = (character.charCodeAt(0) - SPACE) << ((index * 6) % 8);
    bytes[at] = (bytes[at] ?? 0) | (pair & 0xff);
    if (pair > 0xff) bytes[at + 1] = pair >> 8;
  });
  return bytes;
}

const unpackBcd = (bytes: Buffer): string =>
  [...bytes.toString('hex')].map((digit) => BCD_DIGITS[Number.parseInt(digit, 16)]).join('');

function packBcd(text: string): Buffer {
  const even = text.length % 2 ? `${text} ` : text;
  return Buffer.from(
    [...even].map((digit) => BCD_DIGITS.indexOf(digit).toString(16)).join(''),
    'hex',
  );
}

function packLatin1(text: string): Buffer {
  // A single 8-bit character would be taken for the end of the fields.
  const known = text.replace(/[^\0-\xff]/gu, '?');
  return Buffer.from(known.length === 1 ? `${known} ` : known, 'latin1');
}

interface Form {
  holds: RegExp;
  pack(text: string): Buffer;
  unpack(bytes: Buffer): string;
}

const FORMS: Record<FruEncoding, Form> = {
  binary: {
    holds: /^([\da-f]{2})*$/,
    pack: (text) => Buffer.from(text, 'hex'),
    unpack: (bytes) => bytes.toString('hex'),
  },
  'bcd-plus': { holds: /^[\d .-]*$/, pack: packBcd, unpack: unpackBcd },
  'six-bit': { holds: /^[ -_]*$/, pack: packSixBit, unpack: unpackSixBit },
  latin1: { holds: /^/, pack: packLatin1, unpack: (bytes) => bytes.toString('latin1') },
  utf16: {
    holds: /^/,
    pack: (text) => Buffer.from(text.slice(0, MAX_FIELD_BYTES >> 1), 'utf16le'),
    unpack: (bytes) => bytes.toString('utf16le').replace(/\p{Surrogate}/gu, '\ufffd'),
  },
};

/** `isUnicode` says that the field is in a language other than English. Padding is dropped. */
export function decodeField(typeAndLength: number, bytes: Buffer, isUnicode: boolean): FruField {
  const packed = (['binary', 'bcd-plus', 'six-bit'] as const)[typeAndLength >> LENGTH_BITS];
  const encoding = packed ?? (isUnicode ? 'utf16' : 'latin1');
  return { text: FORMS[encoding].unpack(bytes).replaceAll('\0', ' ').replace(/ +$/, ''), encoding };
}

/**
 * Text that the field's packed encoding cannot hold is written in the area's language instead. It
 * is cut at 63 bytes, and in English what Latin-1 lacks becomes `?`.
 */
export function encodeField({ text, encoding: wanted }: FruField, isUnicode: boolean): Buffer {
  const staysPacked = TYPE_CODES[wanted] !== TYPE_CODES.latin1 && FORMS[wanted].holds.test(text);
  const plain = isUnicode ? 'utf16' : 'latin1';
  const encoding = staysPacked ? wanted : plain;

  const bytes = FORMS[encoding].pack(text).subarray(0, MAX_FIELD_BYTES);
  return Buffer.from([(TYPE_CODES[encoding] << LENGTH_BITS) | bytes.length, ...bytes]);
}
