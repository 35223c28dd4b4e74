// IPMI 2.0, section 36.3: a reading is one byte, x, and stands for (M x + B 10^bExp) 10^rExp.

export interface Scale {
  readonly m: number;
  readonly b: number;
  readonly bExp: number;
  readonly rExp: number;
}

const MAX_RAW = 0xff;

/** M and B have ten bits and the exponents four, all signed. */
const FACTOR_LIMIT = 512;
const MIN_EXPONENT = -8;
const MAX_EXPONENT = 7;

/** With steps like these, round thresholds and readings come out exact. */
const ROUND_STEPS = [1, 2, 5];
const LARGEST_STEPS = [...ROUND_STEPS, 10, 20, 50, 100, 200, 500];

const WIDEST: Scale = { m: 500, b: -64, bExp: 3, rExp: MAX_EXPONENT };

/** Drops the error of binary fractions, so that 3.3 V in steps of 0.1 V is 33 of them. */
const shifted = (value: number, exponent: number): number =>
  Number((value * 10 ** exponent).toPrecision(14));

export const fromRaw = ({ m, b, bExp, rExp }: Scale, raw: number): number =>
  shifted(m * raw + b * 10 ** bExp, rExp);

/** The nearest byte. A value beyond the scale gives its end. */
export function toRaw({ m, b, bExp, rExp }: Scale, value: number): number {
  const steps = Math.round((shifted(value, -rExp) - b * 10 ** bExp) / m);
  return Math.min(Math.max(steps, 0), MAX_RAW);
}

export function covers(scale: Scale, value: number): boolean {
  const rounded = shifted(value, 0);
  return fromRaw(scale, 0) <= rounded && rounded <= fromRaw(scale, MAX_RAW);
}

/** The scale of this step that starts at or just below `low`, a whole number of steps from 0. */
function startingAt(low: number, m: number, rExp: number): Scale | undefined {
  for (let bExp = 0; bExp <= MAX_EXPONENT; bExp++) {
    const unit = 10 ** bExp;
    const grid = unit % m === 0 ? unit : unit * m;
    const b = (Math.floor(shifted(low, -rExp) / grid) * grid) / unit;
    // Adding 0 turns -0 into 0.
    if (b >= -FACTOR_LIMIT && b < FACTOR_LIMIT) return { m, b: b + 0, bExp, rExp };
  }
  return undefined;
}

/** The finest scale with a round step that covers a range; failing that, the widest there is. */
export function scaleFor(low: number, high: number): Scale {
  for (let rExp = MIN_EXPONENT; rExp <= MAX_EXPONENT; rExp++) {
    for (const m of rExp === MAX_EXPONENT ? LARGEST_STEPS : ROUND_STEPS) {
      const scale = startingAt(low, m, rExp);
      if (scale && covers(scale, low) && covers(scale, high)) return scale;
    }
  }
  return WIDEST;
}
