import { expect, test } from 'vitest';
import { createLog } from '../src/index.ts';

function capture(format, write) {
  let text = '';
  write(
    createLog('debug', format, (line) => {
      text += line;
    }).child({ service: 'fan' }),
  );
  return text;
}

test('the journal gets each level as its syslog priority', () => {
  const levels = ['debug', 'info', 'warn', 'error', 'fatal'];
  const text = capture('journal', (log) => levels.map((level) => log[level](level)));

  expect(text).toBe('<7>fan: debug\n<6>fan: info\n<4>fan: warn\n<3>fan: error\n<2>fan: fatal\n');
});

test('every line of a stack keeps the priority', () => {
  const lines = capture('journal', (log) => log.error({ err: new Error('x') }, 'Failed'))
    .trimEnd()
    .split('\n');

  expect(lines.length).toBeGreaterThan(2);
  expect(lines.filter((line) => !line.startsWith('<3>'))).toEqual([]);
});

test("people get one readable line, which others' text cannot forge", () => {
  const text = capture('plain', (log) => log.warn({ rpm: 5 }, 'a\n<0>b\x1b[2J'));
  expect(text).toMatch(/^\d\d:\d\d:\d\d warn {2}fan: a\\x0a<0>b\\x1b\[2J rpm=5\n$/);
});

test('secrets are redacted', () => {
  const text = capture('json', (log) => log.info({ password: 'pw1', user: { token: 'pw2' } }, 'x'));
  expect(JSON.parse(text)).toMatchObject({ password: '[Redacted]', user: { token: '[Redacted]' } });
});
