import fc from 'fast-check';
import { expect, test } from 'vitest';
import { withEmptied, withInstalled, withPriority } from '../src/slots.ts';

const release = { version: 'v1', purpose: 'BMC' };
const slot = fc.constantFrom('a', 'b');
const priority = fc.oneof(fc.nat(255), fc.constantFrom(0, 1, 254, 255));

test('whatever is asked, priorities are unique and the lowest is a primary that holds an image', () => {
  const request = fc.tuple(fc.constantFrom('install', 'empty', 'prioritise'), slot, priority);

  fc.assert(
    fc.property(fc.array(request, { minLength: 1, maxLength: 30 }), (requests) => {
      let record = withInstalled({ primary: 'a', labels: {} }, 'a', release);

      for (const [verb, which, wanted] of requests) {
        const hasBoth = record.labels.a && record.labels.b;
        if (verb === 'install') record = withInstalled(record, which, release);
        if (verb === 'empty' && hasBoth) record = withEmptied(record, which);
        if (verb === 'prioritise' && record.labels[which]) {
          record = withPriority(record, which, wanted);
          expect(record.labels[which].priority).toBe(wanted);
        }

        const first = record.labels[record.primary].priority;
        const second = record.labels[record.primary === 'a' ? 'b' : 'a']?.priority ?? 256;
        expect(first).toBeGreaterThanOrEqual(0);
        expect(first).toBeLessThan(second);
      }
    }),
  );
});
