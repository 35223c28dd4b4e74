// GRUB's `test` and `[`.

import type { FileFacts } from '../scan.ts';

type Stat = (path: string) => Promise<FileFacts | undefined>;

const integer = (text: string): number => Number.parseInt(text, 10) || 0;
/** `-plt` and `-pgt` skip whatever comes before the number. */
const afterPrefix = (text: string): number => integer(text.replace(/^\D*/, ''));

const COMPARISONS = new Map<string, (a: string, b: string) => boolean>([
  ['=', (a, b) => a === b],
  ['==', (a, b) => a === b],
  ['!=', (a, b) => a !== b],
  ['<', (a, b) => a < b],
  ['<=', (a, b) => a <= b],
  ['>', (a, b) => a > b],
  ['>=', (a, b) => a >= b],
  ['-eq', (a, b) => integer(a) === integer(b)],
  ['-ne', (a, b) => integer(a) !== integer(b)],
  ['-lt', (a, b) => integer(a) < integer(b)],
  ['-le', (a, b) => integer(a) <= integer(b)],
  ['-gt', (a, b) => integer(a) > integer(b)],
  ['-ge', (a, b) => integer(a) >= integer(b)],
  ['-plt', (a, b) => afterPrefix(a) < afterPrefix(b)],
  ['-pgt', (a, b) => afterPrefix(a) > afterPrefix(b)],
]);

const FILE_TESTS = new Map<string, (file: FileFacts) => boolean>([
  ['-e', () => true],
  ['-d', ({ isFolder }) => isFolder],
  ['-f', ({ isFolder }) => !isFolder],
  ['-s', ({ isFolder, size }) => !isFolder && size > 0],
]);

/** The value of the test at the start of `args` and its length, if there is one with operands. */
async function operation(args: string[], stat: Stat): Promise<[boolean, number] | undefined> {
  const [first = '', second, third] = args;
  if (second === undefined) return undefined;

  if (third !== undefined) {
    const compare = COMPARISONS.get(second);
    if (compare) return [compare(first, third), 3];

    if (second === '-nt' || second === '-ot') {
      const [a, b] = [await stat(first), await stat(third)];
      const newerBy = (a?.modifiedMs ?? 0) - (b?.modifiedMs ?? 0);
      return [second === '-nt' ? newerBy > 0 : newerBy < 0, 3];
    }
  }

  if (first === '-n' || first === '-z') return [(second === '') === (first === '-z'), 2];
  const check = FILE_TESTS.get(first);
  if (!check) return undefined;
  const file = await stat(second);
  return [file !== undefined && check(file), 2];
}

/** `-a` binds tighter than `-o`, and is implied between two tests. In GRUB no test at all is true. */
export async function evaluateTest(args: readonly string[], stat: Stat): Promise<boolean> {
  let at = 0;

  async function group(): Promise<boolean> {
    let anyAlternative = false;
    let alternative = true;
    let isNegated = false;
    const add = (value: boolean): void => {
      alternative &&= value !== isNegated;
      isNegated = false;
    };

    while (at < args.length) {
      const [value, length = 1] = (await operation(args.slice(at, at + 3), stat)) ?? [];
      const word = args[at];
      at += length;

      if (value !== undefined) add(value);
      else if (word === ')') break;
      else if (word === '(') add(await group());
      else if (word === '!') isNegated = !isNegated;
      else if (word === '-o') {
        anyAlternative ||= alternative;
        alternative = true;
      } else if (word !== '-a') add(word !== '');
    }
    return anyAlternative || alternative;
  }

  return group();
}
