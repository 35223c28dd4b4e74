import { expect, test } from 'vitest';
import { withoutCursorMoves } from '../src/qemu/serial.ts';

test.each(['Bo\x1b[12;02H\x1b[12;03Hoted\r\n', 'B\r\x1b[12;02Hooted\r\n'])(
  'a word that SeaBIOS has interrupted is whole again: %j',
  (output) => expect(withoutCursorMoves(output)).toBe('Booted\r\n'),
);
