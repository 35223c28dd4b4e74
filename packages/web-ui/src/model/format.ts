const BYTE_UNITS = ['bytes', 'KiB', 'MiB', 'GiB', 'TiB'];

const DATE_TIME = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'medium' });

export const inNaturalOrder: (a: string, b: string) => number = new Intl.Collator('en', {
  numeric: true,
}).compare;

export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;

export function formatBytes(bytes: number): string {
  const power = Math.min(Math.floor(Math.log2(bytes || 1) / 10), BYTE_UNITS.length - 1);
  return `${Number((bytes / 1024 ** power).toFixed(1))} ${BYTE_UNITS[power]}`;
}

export function formatTime(time: string | number): string {
  const date = new Date(time);
  return Number.isNaN(date.getTime()) ? 'Unknown time' : DATE_TIME.format(date);
}

/** `PowerOnFailure` as "Power on failure". */
export const spaced = (name: string): string =>
  name.replace(/([a-z])([A-Z])(?=[a-z])/g, (_, end, start) => `${end} ${start.toLowerCase()}`);

/** Whether each word of a search is somewhere in the texts. */
export function matches(search: string, ...texts: (string | undefined)[]): boolean {
  if (!search) return true;
  const all = texts.join(' ').toLowerCase();
  return search
    .toLowerCase()
    .split(/\s+/)
    .every((word) => all.includes(word));
}
