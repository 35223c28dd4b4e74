// Text as a terminal shows it, in columns.

import { printable } from '@pilotlight/service';

const NARROW_ONLY = /^[\x20-\u02ff]*$/;
const NO_WIDTH = /[\p{Mn}\p{Cf}]/u;
/** East Asian scripts, full-width forms and emoji. */
const WIDE =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff01-\uff60\u{1f300}-\u{3fffd}]/u;

const widthOf = (character: string): number =>
  NO_WIDTH.test(character) ? 0 : WIDE.test(character) ? 2 : 1;

export function width(text: string): number {
  return NARROW_ONLY.test(text)
    ? text.length
    : [...text].reduce((sum, one) => sum + widthOf(one), 0);
}

/** The longest start of the text that fits. */
export function clip(text: string, columns: number): string {
  if (NARROW_ONLY.test(text)) return text.slice(0, columns);

  let [clipped, used] = ['', 0];
  for (const character of text) {
    used += widthOf(character);
    if (used > columns) break;
    clipped += character;
  }
  return clipped;
}

/** Safe to show, and marked with `~` where it is cut. */
export function shorten(text: string, columns: number): string {
  const safe = printable(text);
  return width(safe) <= columns ? safe : `${clip(safe, columns - 1)}~`;
}

export function pad(text: string, columns: number): string {
  const fitted = shorten(text, columns);
  return fitted + ' '.repeat(columns - width(fitted));
}

/** Breaks at spaces where it can. Later lines are indented. */
export function wrap(text: string, columns: number, indent = 2): string[] {
  const lines: string[] = [];
  let rest = printable(text);
  while (width(rest) > columns) {
    const most = clip(rest, columns);
    const space = most.lastIndexOf(' ');
    const line = space > Math.max(indent, most.length / 2) ? most.slice(0, space) : most;
    lines.push(line);
    rest = ' '.repeat(indent) + rest.slice(line.length).trimStart();
  }
  return [...lines, rest];
}
