// yaboot.conf, and the lilo.conf that it derives from: `key = value` pairs and flags. `image`
// starts an option, which inherits whatever was set before the first one.

import { posix } from 'node:path';
import { resolveLocation } from '../location.ts';
import { type BootOption, joinArgs, type Scan } from './scan.ts';

interface Section {
  line: number;
  values: Map<string, string>;
  fault?: string;
}

const PAIR = /#.*|([^\s=#"]+)(?:\s*=\s*(?:"((?:[^"\\]|\\.)*)("?)|([^\s#]*)))?/g;

/** The global section, then one for each image. */
function readSections(text: string): [Section, ...Section[]] {
  let section: Section = { line: 1, values: new Map() };
  const sections: [Section, ...Section[]] = [section];

  let pending = '';
  text.split('\n').forEach((written, index) => {
    const isContinued = written.endsWith('\\');
    const whole = pending + (isContinued ? `${written.slice(0, -1)} ` : written);
    pending = isContinued ? whole : '';
    if (isContinued) return;

    for (const [, name, quoted, closing, bare] of whole.matchAll(PAIR)) {
      // Install media write `image[64bit]`.
      const key = name?.toLowerCase().replace(/^image\[\w+\]$/, 'image');
      if (!key) continue;

      if (key === 'image' || key === 'other') {
        section = { line: index + 1, values: new Map() };
        sections.push(section);
      }
      if (closing === '') section.fault = `the quote on line ${index + 1} is not closed`;
      else section.values.set(key, quoted?.replace(/\\(.)/g, '$1') ?? bare ?? '');
    }
  });
  return sections;
}

/** Takes `hd:3,/path` too. The firmware's device names mean nothing here; the partition does. */
function locate(written: string, partition: string | undefined, ownDevice: string): string {
  const [, number = partition, path = written] = /^[^:]*:(\d+)?,(.*)$/.exec(written) ?? [];
  const location = resolveLocation(path);
  if (!number || !location.startsWith('/') || !/\d$/.test(ownDevice)) return location;

  const device = ownDevice.replace(/\d+$/, number);
  return device === ownDevice ? location : `${device}:${location}`;
}

function argumentsOf(own: Section['values'], get: (key: string) => string | undefined): string {
  const prefixed = (prefix: string, key: string): string | undefined =>
    get(key) && prefix + get(key);
  const isWritable = own.has('read-write') || (!own.has('read-only') && get('read-write') === '');

  return (
    get('literal') ??
    joinArgs(
      prefixed('root=', 'root'),
      isWritable ? 'rw' : get('read-only') === '' && 'ro',
      prefixed('ramdisk=', 'ramdisk'),
      prefixed('ramdisk_size=', 'initrd-size'),
      get('novideo') === '' && 'video=ofonly',
      get('append'),
    )
  );
}

export function parseYaboot(scan: Scan, file: string, text: string): BootOption[] {
  const [globals, ...images] = readSections(text);
  if (globals.fault) scan.report(file, undefined, globals.fault);
  const wanted = globals.values.get('default');

  return images.flatMap(({ line, values, fault }, index) => {
    const get = (key: string): string | undefined => values.get(key) ?? globals.values.get(key);
    const image = values.get('image');
    const name = values.get('label') || posix.basename(image ?? values.get('other') ?? '');
    if (fault || !image) {
      scan.skip({ file, line, name }, fault ?? 'it names no Linux image');
      return [];
    }

    const place = (path: string): string => locate(path, get('partition'), scan.files.own.name);
    const initrd = get('initrd');
    return {
      name,
      kernel: place(image),
      initrds: initrd ? [place(initrd)] : [],
      args: argumentsOf(values, get),
      isDefault: wanted ? wanted === name || wanted === values.get('alias') : index === 0,
    };
  });
}
