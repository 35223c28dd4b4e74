// What all benchmarks share: taking turns, medians, and a result's form.

export interface Options {
  rounds: number;
  /** Upstream's C++ mapper. */
  mapperx: string | undefined;
}

export interface Result {
  work: string;
  unit: string;
  ours: number;
  /** What `ours` is compared with. Without one, the target is for `ours` itself. */
  peer?: { name: string; value: number };
  /** The most that the ratio may be. */
  target?: number;
}

export type Benchmark = (options: Options) => Promise<Result[]>;

function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN;
}

export async function millisecondsOf(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export async function medianOf(times: number, measure: () => Promise<number>): Promise<number> {
  const samples: number[] = [];
  while (samples.length < times) samples.push(await measure());
  return median(samples);
}

/** The median time of `work`, run this many times in a row. */
export function medianMs(times: number, work: () => Promise<unknown>): Promise<number> {
  return medianOf(times, () => millisecondsOf(work));
}

/**
 * Each contender's median over the rounds. They take turns, and each round starts with the next,
 * so that whatever else the machine is doing falls on all alike.
 */
export async function inTurn<Contender>(
  rounds: number,
  contenders: readonly Contender[],
  measure: (contender: Contender) => Promise<number>,
): Promise<number[]> {
  const entries = contenders.map((contender) => ({ contender, samples: [] as number[] }));

  for (let round = 0; round < rounds; round++) {
    const first = round % entries.length;
    for (const { contender, samples } of [...entries.slice(first), ...entries.slice(0, first)]) {
      samples.push(await measure(contender));
    }
  }
  return entries.map(({ samples }) => median(samples));
}

/** The results for contenders of which the first is ours: one against each of the others. */
export function against(
  base: Pick<Result, 'work' | 'unit'>,
  peers: readonly { name: string; target?: number }[],
  [ours = Number.NaN, ...values]: readonly number[],
): Result[] {
  if (peers.length === 0) return [{ ...base, ours }];
  return peers.map(({ name, target }, index) => ({
    ...base,
    ours,
    peer: { name, value: values[index] ?? Number.NaN },
    target,
  }));
}
