import { EVENT_ID, getScalarValue, parseEvents } from 'js-yaml';
import { lineAt } from './text-file.ts';

export type KeyPath = readonly PropertyKey[];

interface Collection {
  path: string;
  isMapping: boolean;
  /** Nodes seen so far; in a mapping, keys and values alternate. */
  count: number;
  key: string;
}

const SEPARATOR = '\0';

/** Where each key and list item starts, by its lower-cased path. */
function indexOffsets(text: string): Map<string, number> {
  const offsets = new Map<string, number>();
  const open: Collection[] = [];

  for (const event of parseEvents(text, {})) {
    if (event.type === EVENT_ID.DOCUMENT) continue;
    if (event.type === EVENT_ID.POP) {
      open.pop();
      continue;
    }

    const isScalar = event.type === EVENT_ID.SCALAR;
    const start = isScalar ? event.valueStart : 'start' in event ? event.start : event.anchorStart;
    const parent = open.at(-1);
    let path = '';

    if (parent) {
      const isKey = parent.isMapping && parent.count % 2 === 0;
      if (!parent.isMapping) parent.key = String(parent.count);
      if (isKey) parent.key = isScalar ? getScalarValue(text, event).toLowerCase() : '';
      parent.count++;
      path = parent.path + SEPARATOR + parent.key;
    }
    if (start >= 0 && !offsets.has(path)) offsets.set(path, start);

    if (event.type === EVENT_ID.MAPPING || event.type === EVENT_ID.SEQUENCE) {
      open.push({ path, isMapping: event.type === EVENT_ID.MAPPING, count: 0, key: '' });
    }
  }
  return offsets;
}

/** Finds the line of a key or, for one that is missing or inherited, of its nearest parent. */
export function lineFinder(text: string): (path: KeyPath) => number {
  let offsets: Map<string, number> | undefined;

  return (path) => {
    offsets ??= indexOffsets(text);
    const steps = path.map((step) => SEPARATOR + String(step).toLowerCase());

    for (let length = steps.length; length >= 0; length--) {
      const offset = offsets.get(steps.slice(0, length).join(''));
      if (offset !== undefined) return lineAt(text, offset);
    }
    return 1;
  };
}
