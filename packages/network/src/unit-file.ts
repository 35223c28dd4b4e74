// systemd's file syntax (systemd.syntax(7)). Comments and unknown keys survive an edit.

export interface Section {
  /** Empty for the comments before the first heading. */
  readonly name: string;
  readonly lines: readonly string[];
}

export function parseSections(text: string): Section[] {
  const sections = [{ name: '', lines: [] as string[] }];

  for (const raw of text.replace(/^([^#;\n].*)?\\\r?\n/gm, '$1 ').split('\n')) {
    const line = raw.trim();
    const heading = /^\[(.+)\]$/.exec(line)?.[1];
    if (heading !== undefined) sections.push({ name: heading, lines: [] });
    else if (line) sections.at(-1)?.lines.push(line);
  }
  return sections;
}

export function formatSections(sections: readonly Section[]): string {
  return sections
    .filter(({ lines }) => lines.length > 0)
    .map(({ name, lines }) => `${[...(name ? [`[${name}]`] : []), ...lines].join('\n')}\n`)
    .join('\n');
}

export const keyOf = (line: string): string => line.split('=', 1)[0]?.trim() ?? '';

/** The values that a key is given in the sections of one name. An empty one cancels those before. */
export function valuesOf(sections: readonly Section[], name: string, key: string): string[] {
  const values = sections
    .filter((section) => section.name === name)
    .flatMap(({ lines }) => lines.filter((line) => keyOf(line) === key))
    .map((line) => line.slice(line.indexOf('=') + 1).trim());

  return values.slice(values.lastIndexOf('') + 1);
}
