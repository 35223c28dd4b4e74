// The language of SYSLINUX, ISOLINUX, EXTLINUX and PXELINUX, with Petitboot's PLUGIN and TARBALL.

import {
  type BootOption,
  type FileReader,
  firstWord,
  joinArgs,
  type KeywordLine,
  keywordLines,
  MAX_INCLUDE_DEPTH,
  type Scan,
  words,
} from './scan.ts';

export interface SyslinuxSite {
  /** Turns a path as written into a location. `folder` replaces the working folder. */
  resolve(written: string, folder?: string): string;
  /** The arguments that the bits of SYSAPPEND ask for, lowest first. */
  systemArgs?: readonly string[];
}

interface Label {
  file: string;
  line: number;
  name: string;
  isPlugin: boolean;
  /** By keyword; a MENU line is under its two words. */
  values: Map<string, string>;
}

const NOT_LINUX = /\.(0|bin|bs|bss|c32|cbt|com|img)$/i;
const MENU_MODULE = /menu\.c32$/i;
const OTHER_LOADERS = ['localboot', 'boot', 'bss', 'pxe', 'fdimage', 'comboot', 'com32'];
const ALWAYS_GLOBAL = ['default', 'ui', 'ontimeout'];
const SYNONYMS = new Map([
  ['ipappend', 'sysappend'],
  ['fdt', 'dtb'],
  ['devicetree', 'dtb'],
  ['menu include', 'include'],
]);

function directives(text: string): KeywordLine[] {
  let inText = false;
  return keywordLines(text).flatMap(({ line, keyword, value }) => {
    if (inText || keyword === 'text') {
      inText = keyword !== 'endtext';
      return [];
    }
    const [second, rest] = firstWord(value);
    const whole = keyword === 'menu' ? `menu ${second.toLowerCase()}` : keyword;
    return { line, keyword: SYNONYMS.get(whole) ?? whole, value: whole === keyword ? value : rest };
  });
}

class SyslinuxConfig {
  readonly #globals = new Map<string, string>();
  readonly #labels: Label[] = [];
  #current: Label | undefined;

  constructor(
    private readonly scan: Scan<FileReader>,
    private readonly site: SyslinuxSite,
    /** The files that are being read, outermost first. */
    private readonly open: string[],
  ) {}

  async parse(file: string, text: string): Promise<BootOption[]> {
    await this.#read(file, text);
    const [chosen, extraArgs] = this.#defaultLabel(file);

    const options: BootOption[] = [];
    this.open.push(file);
    for (const label of this.#labels) {
      const isChosen = label === chosen;
      for (const option of await this.#optionsOf(label, isChosen ? extraArgs : '')) {
        options.push({ ...option, isDefault: isChosen && option.isDefault });
      }
    }
    this.open.pop();
    return options;
  }

  async #read(file: string, text: string): Promise<void> {
    this.open.push(file);
    for (const { line, keyword, value } of directives(text)) {
      if (keyword === 'include') {
        const included = this.site.resolve(firstWord(value)[0]);
        const content = await this.#load(included, file, line);
        if (content !== undefined) await this.#read(included, content);
      } else if (keyword === 'label' || keyword === 'plugin') {
        const isPlugin = keyword === 'plugin';
        this.#current = { file, line, name: value, isPlugin, values: new Map() };
        this.#labels.push(this.#current);
      } else if (keyword === 'menu begin' || keyword === 'menu end') {
        this.#current = undefined;
      } else {
        const own = ALWAYS_GLOBAL.includes(keyword) ? undefined : this.#current?.values;
        (own ?? this.#globals).set(keyword, value);
      }
    }
    this.open.pop();
  }

  async #load(location: string, file: string, line: number): Promise<string | undefined> {
    if (this.open.includes(location) || this.open.length > MAX_INCLUDE_DEPTH) {
      const reason = `includes itself or is nested more than ${MAX_INCLUDE_DEPTH} deep`;
      this.scan.report(file, line, `${location} ${reason}`);
      return undefined;
    }
    const text = await this.scan.text(location);
    if (text === undefined) this.scan.report(file, line, `cannot read ${location}`);
    return text;
  }

  /** What a timeout would boot, and the arguments that it would add. */
  #defaultLabel(file: string): [Label | undefined, string] {
    const written = this.#globals.get('default') ?? '';
    const hasMenu = this.#globals.has('ui') || MENU_MODULE.test(firstWord(written)[0]);
    const marked = this.#labels.findLast(({ values }) => values.has('menu default'));

    const command = this.#globals.get('ontimeout') ?? (hasMenu && marked ? '' : written);
    const [name, extraArgs] = firstWord(command);
    const whole = this.#labels.find((label) => command && label.name === command);
    if (whole) return [whole, ''];
    const named = this.#labels.find((label) => name && label.name === name);
    if (named) return [named, extraArgs];

    if (hasMenu || !name) return [marked ?? (hasMenu ? this.#labels[0] : undefined), ''];
    if (this.#labels.length > 0 && !/[/.]|^vmlinu|^bzimage/i.test(name)) {
      this.scan.report(file, undefined, `the default, "${name}", is not a label`);
      return [undefined, ''];
    }
    // A default that is not a label is a kernel with its arguments.
    const implied = { file, line: 1, name, isPlugin: false, values: new Map([['kernel', name]]) };
    this.#labels.push(implied);
    return [implied, extraArgs];
  }

  async #optionsOf(label: Label, extraArgs: string): Promise<BootOption[]> {
    const { values } = label;
    const skip = (why: string): [] => {
      this.scan.skip(label, why);
      return [];
    };

    if (label.isPlugin) {
      const tarball = values.get('tarball');
      if (!tarball) return skip('it has no TARBALL');
      this.scan.plugins.push({ name: label.name, location: this.site.resolve(tarball) });
      return [];
    }
    if (values.has('config')) return this.#followConfig(label);

    const other = OTHER_LOADERS.find((keyword) => values.has(keyword));
    if (other) return skip(`${other.toUpperCase()} does not start Linux`);

    const [kernel, kernelArgs] = firstWord(values.get('linux') ?? values.get('kernel') ?? '');
    if (!kernel) return skip('it has no kernel');
    if (!values.has('linux') && NOT_LINUX.test(kernel)) return skip(`${kernel} is not Linux`);

    const inherited = (keyword: string): string =>
      values.get(keyword) ?? this.#globals.get(keyword) ?? '';
    const append = inherited('append');
    const systemBits = Number(inherited('sysappend'));
    const args = joinArgs(
      kernelArgs,
      append !== '-' && append,
      extraArgs,
      ...(this.site.systemArgs ?? []).filter((_arg, bit) => systemBits & (1 << bit)),
    );

    const inArgs = words(args).findLast((word) => word.startsWith('initrd='));
    const initrds = (values.get('initrd') ?? inArgs?.slice('initrd='.length) ?? '').split(',');
    const dtb = values.get('dtb');
    return [
      {
        name: values.get('menu label')?.replace('^', '') || label.name || kernel,
        kernel: this.site.resolve(kernel),
        initrds: initrds.filter(Boolean).map((path) => this.site.resolve(path.trim())),
        deviceTree: dtb ? this.site.resolve(dtb) : undefined,
        args,
        isDefault: true,
      },
    ];
  }

  /** `CONFIG file [folder]` starts afresh with another file, perhaps in another working folder. */
  async #followConfig({ file, line, values }: Label): Promise<BootOption[]> {
    const [path, folder] = words(`${values.get('config')} ${values.get('append') ?? ''}`);
    const location = this.site.resolve(path ?? '');
    const text = await this.#load(location, file, line);
    if (text === undefined) return [];

    const resolve = (written: string, inner = folder): string => this.site.resolve(written, inner);
    return new SyslinuxConfig(this.scan, { ...this.site, resolve }, this.open).parse(
      location,
      text,
    );
  }
}

export function parseSyslinux(
  scan: Scan<FileReader>,
  file: string,
  text: string,
  site: SyslinuxSite,
): Promise<BootOption[]> {
  return new SyslinuxConfig(scan, site, []).parse(file, text);
}
