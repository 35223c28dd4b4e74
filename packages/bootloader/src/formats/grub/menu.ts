// Turns a GRUB config into options: runs the file for its menu, then each entry as if chosen.

import { posix } from 'node:path';
import { splitLocation } from '../../location.ts';
import { blsOption } from '../bls.ts';
import { type BootOption, MAX_INCLUDE_DEPTH, MAX_OPTIONS, type Scan, words } from '../scan.ts';
import { Interpreter } from './interpreter.ts';
import { type MenuItem, Scope } from './scope.ts';
import { ScriptError } from './syntax.ts';

/** Entries, submenus and the entries that turn out unusable. */
const MAX_ITEMS = 2 * MAX_OPTIONS;

const FEATURES = words(`chainloader_bpb ntldr platform_search_hint default_font_path 200_final
  all_video_module menuentry_id menuentry_options nativedisk_cmd timeout_style`);

/** Where a menu stands among the others. */
interface Position {
  /** The ids of the submenus around it. */
  path: string[];
  /** What the menus above leave of the default's path. Undefined if the default is elsewhere. */
  wanted: string[] | undefined;
  /** The config files that led here. */
  files: string[];
}

/** `a>b` is entry b of submenu a, and `>>` stands for `>`. */
const splitPath = (path: string): string[] =>
  (path.match(/(?:[^>]|>>)+/g) ?? []).map((step) => step.replaceAll('>>', '>'));
const joinPath = (ids: string[]): string => ids.map((id) => id.replaceAll('>', '>>')).join('>');

function findItem(menu: MenuItem[], step: string | undefined): MenuItem | undefined {
  if (step !== undefined && /^\d+$/.test(step)) return menu[Number(step)];
  return menu.find(({ id, title }) => step === id || step === title);
}

class MenuBuilder {
  readonly #interpreter: Interpreter;
  #itemsLeft = MAX_ITEMS;

  constructor(private readonly scan: Scan) {
    this.#interpreter = new Interpreter(scan);
  }

  async config(file: string, text: string, scope: Scope, from: Position): Promise<BootOption[]> {
    const { device = this.scan.files.own.name, path } = splitLocation(file);
    scope.export('config_file', `(${device})${path}`);
    scope.export('config_directory', `(${device})${posix.dirname(path)}`);
    const position = { ...from, files: [...from.files, file] };

    try {
      await this.#interpreter.run(this.#interpreter.parse(file, text), scope);
    } catch (error) {
      if (!(error instanceof ScriptError)) throw error;
      const { place = { file, line: undefined }, message } = error;
      this.scan.report(place.file, place.line, `${message}; the rest of the file is ignored`);
    }

    if (scope.nextConfig) return this.#followConfig(scope.nextConfig, scope, position);
    // A file with no menu may simply load a kernel.
    if (scope.menu.length === 0) return this.#loaded(undefined, scope, position);
    return this.#menu(scope, position);
  }

  async #followConfig(file: string, scope: Scope, position: Position): Promise<BootOption[]> {
    const { files } = position;
    // Another device is scanned in its own right, and an entry may lead back to the main menu.
    if (splitLocation(file).device || files.includes(file)) return [];
    if (files.length > MAX_INCLUDE_DEPTH) {
      this.scan.report(file, undefined, 'config files are nested too deeply');
      return [];
    }
    const text = await this.scan.text(file);
    return text === undefined ? [] : this.config(file, text, scope.fork('exported'), position);
  }

  async #menu(scope: Scope, position: Position): Promise<BootOption[]> {
    const { menu } = scope;
    const [step, ...below] = position.wanted?.length
      ? position.wanted
      : splitPath(scope.get('default'));
    const named = findItem(menu, step);
    const chosen = named ?? menu[0];

    const found = new Map<MenuItem | undefined, BootOption[]>();
    for (const item of menu) {
      if (--this.#itemsLeft < 0) {
        this.scan.report(item.file, item.line, `only the first ${MAX_ITEMS} entries are read`);
        break;
      }
      const wanted = position.wanted && item === chosen ? (named ? below : []) : undefined;
      const path = [...position.path, item.id];
      found.set(item, await this.#item(item, scope, { ...position, path, wanted }));
    }

    if (position.wanted && !found.get(chosen)?.some(({ isDefault }) => isDefault)) {
      const fallbacks = words(scope.get('fallback')).map((name) => findItem(menu, name));
      const [fallback] = fallbacks.flatMap((item) => found.get(item) ?? []);
      if (fallback) fallback.isDefault = true;
    }
    return [...found.values()].flat();
  }

  async #item(item: MenuItem, outer: Scope, position: Position): Promise<BootOption[]> {
    const { content } = item;
    if (content.kind === 'broken') return [];

    const scope = outer.fork(content.kind === 'submenu' ? 'exported' : 'all');
    scope.variables.delete('default');
    try {
      if (position.path.length > MAX_INCLUDE_DEPTH)
        throw new ScriptError(`it is nested too deeply: over ${MAX_INCLUDE_DEPTH}`);
      scope.export('chosen', joinPath(position.path));

      if (content.kind === 'bls') {
        const expand = (text: string): string => scope.substitute(text);
        const option = blsOption(this.scan, content.entry, expand, (path) => scope.locate(path));
        return option ? [{ ...option, isDefault: !!position.wanted, saves: scope.saves }] : [];
      }
      scope.parameters = [...content.parameters];
      await this.#interpreter.run(content.body, scope);
    } catch (error) {
      if (!(error instanceof ScriptError)) throw error;
      this.scan.skip({ ...item, ...error.place, name: item.title }, error.message);
      return [];
    }

    if (scope.nextConfig) return this.#followConfig(scope.nextConfig, scope, position);
    if (scope.menu.length > 0 || content.kind === 'submenu') return this.#menu(scope, position);
    return this.#loaded(item, scope, position);
  }

  #loaded(item: MenuItem | undefined, scope: Scope, { wanted }: Position): BootOption[] {
    const { kernel, args = '', initrds = [], deviceTree } = scope.loaded;
    if (kernel && !scope.objection) {
      const name = item?.title || posix.basename(kernel);
      return [{ name, kernel, initrds, deviceTree, args, isDefault: !!wanted, saves: scope.saves }];
    }
    if (item)
      this.scan.skip({ ...item, name: item.title }, scope.objection ?? 'it loads no kernel');
    return [];
  }
}

export function parseGrub(scan: Scan, file: string, text: string): Promise<BootOption[]> {
  const scope = new Scope();
  const device = scan.files.own.name;
  scope.export('root', device);
  scope.export('prefix', `(${device})${posix.dirname(file)}`);
  scope.export('grub_cpu', 'x86_64');
  scope.export('grub_platform', 'pc');
  for (const feature of FEATURES) scope.export(`feature_${feature}`, 'y');

  return new MenuBuilder(scan).config(file, text, scope, { path: [], wanted: [], files: [] });
}
