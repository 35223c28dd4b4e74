import { createReadStream } from 'node:fs';
import { errnoOf, messageOf } from '../errors.ts';
import { ConfigError, ConfigIssue } from './issues.ts';

export const MAX_CONFIG_BYTES = 1024 * 1024;

const READ_FAILURES: Record<string, string> = {
  ENOENT: 'no such file',
  EISDIR: 'this is a folder, not a file',
  EACCES: 'permission denied',
};

const fault = (file: string, reason: string, line?: number): ConfigError =>
  new ConfigError(new ConfigIssue(file, line, undefined, reason));

/** UTF-16 shows by its byte-order mark or, without one, by the zero half of an ASCII character. */
function decode(bytes: Buffer): string {
  const [first, second] = bytes;
  const whole = bytes.subarray(0, bytes.length & ~1);

  if ((first === 0xff && second === 0xfe) || (first && second === 0)) {
    return whole.toString('utf16le');
  }
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) {
    return Buffer.from(whole).swap16().toString('utf16le');
  }
  return bytes.toString('utf8');
}

/** Text as editors save it (UTF-8 or UTF-16, a BOM or none, any line ending), with plain `\n`. */
export function decodeText(bytes: Buffer, file: string): string {
  const text = decode(bytes)
    .replace(/^\uFEFF/, '')
    .replace(/\r\n?/g, '\n');

  // Guessing a legacy code page could silently change a name.
  const bad = text.search(/[\uFFFD\0]/);
  if (bad < 0) return text;
  throw fault(file, 'this is not UTF-8 or UTF-16 text; save it as UTF-8', lineAt(text, bad));
}

export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split('\n').length;
}

export async function readTextFile(file: string, maxBytes = MAX_CONFIG_BYTES): Promise<string> {
  const chunks: Buffer[] = [];
  try {
    // `end` is inclusive, so this reads one byte too many: enough to tell, even from a pipe.
    for await (const chunk of createReadStream(file, { end: maxBytes })) chunks.push(chunk);
  } catch (error) {
    throw fault(file, READ_FAILURES[errnoOf(error) ?? ''] ?? messageOf(error));
  }

  const bytes = Buffer.concat(chunks);
  if (bytes.length > maxBytes) throw fault(file, `the file is larger than ${maxBytes} bytes`);
  return decodeText(bytes, file);
}
