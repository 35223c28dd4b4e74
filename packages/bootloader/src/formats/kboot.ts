// kboot.conf: each `label=kernel arguments` line is an option; a few names are settings instead.

import { resolveLocation } from '../location.ts';
import { type BootOption, joinArgs, type Scan, words } from './scan.ts';

const SETTINGS = ['default', 'root', 'initrd', 'dtb', 'video', 'timeout', 'delay', 'message'];
/** An option may give these itself. They are kboot's to act on, not the kernel's. */
const PER_OPTION = /^(root|initrd|dtb)=(.*)$/;

function toOption(name: string, command: string, settings: Map<string, string>): BootOption {
  const [kernel = '', ...written] = words(command);
  const own = new Map(settings);
  const args = written.filter((word) => {
    const [, key, value = ''] = PER_OPTION.exec(word) ?? [];
    if (key) own.set(key, value);
    return !key;
  });

  const initrd = own.get('initrd');
  const dtb = own.get('dtb');
  const root = own.get('root') ?? (initrd && '/dev/ram0');
  const video = args.some((word) => word.startsWith('video=')) ? undefined : own.get('video');
  return {
    name,
    kernel: resolveLocation(kernel),
    initrds: initrd ? [resolveLocation(initrd)] : [],
    deviceTree: dtb ? resolveLocation(dtb) : undefined,
    args: joinArgs(root && `root=${root}`, video && `video=${video}`, args.join(' ')),
    isDefault: name === own.get('default'),
  };
}

export function parseKboot(scan: Scan, file: string, text: string): BootOption[] {
  const settings = new Map<string, string>();
  const commands: [name: string, command: string][] = [];

  for (const [index, written] of text.split('\n').entries()) {
    if (/^(#|$)/.test(written.trim())) continue;
    const line = index + 1;
    const equals = written.indexOf('=');
    const name = written.slice(0, Math.max(equals, 0)).trim();

    const quoted = written.slice(equals + 1).trim();
    const value = /^["']/.test(quoted) ? /^(["'])(.*)\1$/s.exec(quoted)?.[2]?.trim() : quoted;
    if (!name) scan.report(file, line, 'expected name=value');
    else if (value === undefined) scan.skip({ file, line, name }, 'the quotes do not match');
    else if (SETTINGS.includes(name)) settings.set(name, value);
    else if (value === '') scan.skip({ file, line, name }, 'it has no kernel');
    else commands.push([name, value]);
  }

  return commands.map(([name, command]) => toOption(name, command, settings));
}
