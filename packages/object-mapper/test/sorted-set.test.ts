import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SortedSet } from '../src/sorted-set.ts';

test('the list is sorted and whole, after few changes or many', () => {
  const members = Array.from({ length: 50 }, (_, index) => ({ path: `/p${index}` }));
  const burst = fc.array(fc.constantFrom(...members), { maxLength: 130, size: 'max' });

  fc.assert(
    fc.property(fc.array(burst, { minLength: 2, maxLength: 4 }), (bursts) => {
      const set = new SortedSet();
      const paths = new Set();

      for (const toggled of bursts) {
        for (const member of toggled) {
          if (paths.delete(member.path)) {
            set.delete(member);
          } else {
            paths.add(member.path);
            set.add(member);
          }
        }
        expect(set.list().map(({ path }) => path)).toEqual([...paths].sort());
      }
    }),
  );
});
