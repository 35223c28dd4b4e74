import { expect, test } from 'vitest';
import { redirectTarget } from '../src/redfish/update/download.ts';

const target = (from, location) => redirectTarget(new URL(from), location).href;

test('an image is followed to HTTPS, but never away from it', () => {
  expect(target('http://localhost/a/b', 'c')).toBe('http://localhost/a/c');
  expect(target('http://localhost/', 'https://localhost/a')).toBe('https://localhost/a');

  expect(() => target('https://localhost/', 'http://localhost/')).toThrow('https:// to http://');
  expect(() => target('http://localhost/', 'file:///a')).toThrow('to file://');
});
