// Petitboot's own format: `name` starts an option, and the lines after it describe it.

import { resolveLocation } from '../location.ts';
import { type BootOption, joinArgs, keywordLines, type Scan } from './scan.ts';

export function parseNative(scan: Scan, file: string, text: string): BootOption[] {
  const entries: { line: number; option: BootOption }[] = [];
  let defaultName: string | undefined;

  for (const { line, keyword, value } of keywordLines(text)) {
    const option = entries.at(-1)?.option;

    if (keyword === 'dev_description') continue;
    if (keyword === 'default') defaultName ??= value;
    else if (keyword === 'name') {
      const started = { name: value, kernel: '', initrds: [], args: '', isDefault: false };
      entries.push({ line, option: started });
    } else if (!option) scan.report(file, line, `expected "name", not "${keyword}"`);
    else if (keyword === 'args') option.args = joinArgs(option.args, value);
    else if (keyword === 'description') option.description = joinArgs(option.description, value);
    else if (value === '') scan.report(file, line, `"${keyword}" has no value`);
    else if (keyword === 'image') option.kernel ||= resolveLocation(value);
    else if (keyword === 'initrd') option.initrds.push(resolveLocation(value));
    else if (keyword === 'dtb') option.deviceTree ??= resolveLocation(value);
    else scan.report(file, line, `unknown keyword "${keyword}"`);
  }

  return entries.flatMap(({ line, option }) => {
    const { name, kernel } = option;
    if (name && kernel) return { ...option, isDefault: name === defaultName };
    scan.skip({ file, line, name }, name ? 'it has no image' : 'it has no name');
    return [];
  });
}
