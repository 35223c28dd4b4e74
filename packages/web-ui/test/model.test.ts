import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cidrOf, parseIpv4, parseIpv6 } from '../src/model/addresses.ts';
import { titleOf, toCsv } from '../src/model/events.ts';
import { formatBytes, matches } from '../src/model/format.ts';
import { scaleOf } from '../src/model/sensors.ts';
import { HISTORY_MS, Trace } from '../src/model/trace.ts';

const entry = (Message, MessageId = 'Pilotlight.1.0.Event') => ({
  ...{ Id: '7', Created: '2026-01-02T03:04:05+00:00', Severity: 'OK', Resolved: false },
  ...{ Message, MessageId },
  Oem: { Pilotlight: { Callouts: ['system/a'], AdditionalData: ['A=1', 'B=2'] } },
});

test('a CSV file quotes every cell', () => {
  expect(toCsv([entry('say "a,b"')])).toBe(
    '\ufeff"Id","Created","Severity","Resolved","Message","Callouts","Data"\r\n' +
      '"7","2026-01-02T03:04:05+00:00","OK","false","say ""a,b""","system/a","A=1\nB=2"\r\n',
  );
});

test.each(['=1+1', '+1', '-1', '@SUM(A1)', '\tx', '\rx', '  =1', '＝1'])(
  'a spreadsheet takes %j for text',
  (text) => expect(toCsv([entry(text)])).toContain(`,"'${text}",`),
);

test.each([
  ['xyz.openbmc_project.Inventory.Error.NotPresent', 'A part is missing'],
  ['com.example.Cooling.Error.PumpHasStopped', 'Pump has stopped'],
  ['Replaced by J. R. Hartley.', 'Replaced by J. R. Hartley.'],
])('the event %s reads "%s"', (name, title) => expect(titleOf(entry(name))).toBe(title));

test('addresses become masks, and only the first has the gateway', () => {
  expect(parseIpv4(' 192.0.2.1/26, 192.0.2.99/32 ', '192.0.2.2')).toEqual([
    { Address: '192.0.2.1', SubnetMask: '255.255.255.192', Gateway: '192.0.2.2' },
    { Address: '192.0.2.99', SubnetMask: '255.255.255.255', Gateway: null },
  ]);
  expect(parseIpv6('2001:db8::1/64')).toEqual([{ Address: '2001:db8::1', PrefixLength: 64 }]);

  for (let length = 1; length <= 32; length++) {
    expect(parseIpv4(`192.0.2.1/${length}`, '').map(cidrOf)).toEqual([`192.0.2.1/${length}`]);
  }
});

test('what cannot be sent is refused, and not dropped', () => {
  for (const text of ['192.0.2.1', '192.0.2.1/0', '192.0.2.1/33', '192.0.2.1/8/8']) {
    expect(() => parseIpv4(text, '')).toThrow(`'${text}' needs a prefix length of 1 to 32`);
  }
  expect(() => parseIpv4('', '192.0.2.2')).toThrow('needs a static IPv4 address');
});

test('a trace holds each reading until the next, and shows a gap', () => {
  const trace = new Trace();
  for (const [time, value] of [1, 2, 2, null, 3].entries()) trace.add(time * 10, value);

  expect(trace.between(15, 50)).toEqual([
    [15, 30, 40, 50],
    [2, null, 3, 3],
  ]);
});

test('a trace forgets all but its last ten minutes', () => {
  const trace = new Trace();
  for (let time = 0; time < 3 * HISTORY_MS; time += 1000) trace.add(time, time);
  expect(trace.values).toHaveLength(602);
});

test('a scale has room for any reading and threshold', () => {
  const number = fc.integer({ min: -1e6, max: 1e6 });
  fc.assert(
    fc.property(number, fc.option(number), fc.option(number), (reading, lower, upper) => {
      const Thresholds = { LowerCaution: { Reading: lower }, UpperCritical: { Reading: upper } };
      const [low, high] = scaleOf({ Thresholds }, [reading, null]);

      for (const value of [reading, lower ?? reading, upper ?? reading]) {
        expect(low <= value && value < high).toBe(true);
      }
    }),
  );
});

test('sizes and searches', () => {
  expect([0, 1023, 1536, 2 ** 29].map(formatBytes)).toEqual([
    '0 bytes',
    '1023 bytes',
    '1.5 KiB',
    '512 MiB',
  ]);
  expect(matches(' TEMP cpu', 'cpu0', 'Temperature')).toBe(true);
  expect(matches('c.u', 'cpu0')).toBe(false);
});
