// The GRUB commands that bear on what is booted. Each tells whether it succeeded.

import { BLS_FOLDERS, readBlsEntries } from '../bls.ts';
import type { Scan, VolumeKey } from '../scan.ts';
import { evaluateTest } from './conditions.ts';
import { parseEnvironmentBlock } from './environment-block.ts';
import type { Scope } from './scope.ts';
import { ScriptError, type Statement } from './syntax.ts';

export interface Call {
  name: string;
  args: string[];
  block: Statement[] | undefined;
  place: { file: string; line: number };
  scope: Scope;
  scan: Scan;
}

type Builtin = (call: Call) => boolean | Promise<boolean>;

const MAX_SAVES = 1000;

/** Splits `--name=value`, and `--name value` for the names in `valued`, from the operands. */
function parseOptions(
  args: readonly string[],
  valued: readonly string[],
): { option(...names: string[]): string | undefined; operands: string[] } {
  const options = new Map<string, string>();
  const operands: string[] = [];

  for (let index = 0; index < args.length; index++) {
    const arg = args[index] ?? '';
    const [, name, value] = /^(--?[a-z][\w-]*)(?:=(.*))?$/is.exec(arg) ?? [];
    // Red Hat writes `--users $grub_users --id …`, where the variable is usually empty.
    const takesNext = valued.includes(arg) && !args[index + 1]?.startsWith('-');

    if (name === undefined) operands.push(arg);
    else options.set(name, value ?? (takesNext ? args[++index] : undefined) ?? '');
  }
  const option = (...names: string[]): string | undefined =>
    names.map((name) => options.get(name)).find((value) => value !== undefined);
  return { option, operands };
}

export function assign(scope: Scope, assignment: string): boolean {
  const equals = assignment.indexOf('=');
  if (equals > 0) scope.set(assignment.slice(0, equals), assignment.slice(equals + 1));
  return equals > 0;
}

const addEntry: Builtin = ({ name, args, block = [], place, scope }) => {
  const { option, operands } = parseOptions(args, ['--class', '--users', '--hotkey', '--id']);
  const [title = ''] = operands;
  const kind = name === 'submenu' ? name : 'menuentry';
  const content = { kind, body: block, parameters: operands } as const;
  scope.menu.push({ ...place, title, id: option('--id') || title, content });
  return true;
};

const importBls: Builtin = async ({ scope, scan }) => {
  const folders = scope.get('blsdir') ? [scope.get('blsdir')] : BLS_FOLDERS;
  for (const folder of folders) {
    const entries = await readBlsEntries(scan, scope.locate(folder));
    for (const entry of entries) {
      const { file, title, id } = entry;
      scope.menu.push({ file, line: 1, title, id, content: { kind: 'bls', entry } });
    }
    if (entries.length > 0) return true;
  }
  return false;
};

/** As GRUB hands an argument to the kernel. */
function quoteArgument(arg: string): string {
  const escaped = arg.replace(/[\\'"]/g, '\\$&');
  return arg.includes(' ') ? `"${escaped}"` : escaped;
}

const linux: Builtin = ({ args: [path, ...args], scope }) => {
  if (!path) return false;
  scope.loaded = { kernel: scope.locate(path), args: args.map(quoteArgument).join(' ').trim() };
  return true;
};

const initrd: Builtin = ({ args, scope }) => {
  scope.loaded.initrds = args.filter(Boolean).map((path) => scope.locate(path));
  return true;
};

const devicetree: Builtin = ({ args: [path], scope }) => {
  if (path) scope.loaded.deviceTree = scope.locate(path);
  return Boolean(path);
};

const otherLoader: Builtin = ({ name, scope }) => {
  scope.objection = `"${name}" is not supported`;
  return true;
};

const test: Builtin = ({ name, args, scope, scan }) => {
  if (name === '[' && args.at(-1) !== ']') return false;
  const expression = name === '[' ? args.slice(0, -1) : args;
  return evaluateTest(expression, (path) => scan.files.stat(scope.locate(path)));
};

async function findDevice(
  { scope, scan }: Call,
  key: VolumeKey,
  value: string | undefined,
  variable: string | undefined,
): Promise<boolean> {
  const found = value ? await scan.files.find(key, value) : undefined;
  if (!found) return false;

  if (found.name !== scan.files.own.name) scope.otherDevices.add(found.name);
  if (variable !== undefined) scope.set(variable || 'root', found.name);
  return true;
}

const search: Builtin = (call) => {
  const hints = ['', '-bios', '-efi', '-baremetal', '-ieee1275', '-arc'].map((s) => `--hint${s}`);
  const { option, operands } = parseOptions(call.args, ['-h', ...hints]);
  const isSet = (...names: string[]): boolean => option(...names) !== undefined;
  const key = isSet('--fs-uuid', '-u') ? 'uuid' : isSet('--label', '-l') ? 'label' : 'file';

  // `--set NAME VALUE` and `--set VALUE` differ only in the number of operands.
  const written = option('--set', '-s');
  const variable = written === '' && operands.length > 1 ? operands.shift() : written;
  return findDevice(call, key, operands[0], variable);
};

const searchBy =
  (key: VolumeKey): Builtin =>
  (call) =>
    findDevice(call, key, call.args[0], call.args[1]);

const probe: Builtin = async ({ args, scope, scan }) => {
  const { option, operands } = parseOptions(args, ['--set', '-s']);
  const name = operands[0]?.replace(/[()]/g, '') ?? '';
  const volume = scope.otherDevices.has(name)
    ? await scan.files.find('name', name)
    : scan.files.own;

  const variable = option('--set', '-s');
  const wantsUuid = option('--fs-uuid', '-u') !== undefined;
  const wantsLabel = option('--label', '-l') !== undefined;
  const value = wantsUuid ? volume?.uuid : wantsLabel ? volume?.label : undefined;
  if (variable && value) scope.set(variable, value);
  return value !== undefined;
};

function environmentFile({ args, scope }: Call): { file: string; names: string[] } {
  const { option, operands } = parseOptions(args, ['--file', '-f']);
  const file = scope.locate(option('--file', '-f') ?? `${scope.get('prefix')}/grubenv`);
  return { file, names: operands };
}

const loadEnv: Builtin = async (call) => {
  const { file, names } = environmentFile(call);
  const text = await call.scan.text(file);
  if (text === undefined) return false;

  const variables = parseEnvironmentBlock(text);
  if (!variables) call.scan.report(file, 1, 'this is not a GRUB environment block');
  for (const [name, value] of variables ?? []) {
    if (names.length === 0 || names.includes(name)) call.scope.export(name, value);
  }
  return variables !== undefined;
};

/** Only notes the values. They are written if and when an entry is booted. */
const saveEnv: Builtin = (call) => {
  const { file, names } = environmentFile(call);
  const { saves, variables } = call.scope;
  for (const name of names) saves.push({ file, name, value: variables.get(name) });
  if (saves.length > MAX_SAVES) throw new ScriptError(`more than ${MAX_SAVES} values are saved`);
  return names.length > 0;
};

const always =
  (action: (call: Call) => unknown): Builtin =>
  (call) => {
    action(call);
    return true;
  };

const TABLE: [names: string, Builtin][] = [
  ['menuentry submenu', addEntry],
  ['blscfg bls_import', importBls],
  ['linux linux16 linuxefi', linux],
  ['initrd initrd16 initrdefi', initrd],
  ['devicetree', devicetree],
  [
    'chainloader multiboot multiboot2 kfreebsd knetbsd kopenbsd ntldr loopback fwsetup',
    otherLoader,
  ],
  ['test [', test],
  ['search', search],
  ['search.file', searchBy('file')],
  ['search.fs_uuid', searchBy('uuid')],
  ['search.fs_label', searchBy('label')],
  ['probe', probe],
  ['load_env', loadEnv],
  ['save_env', saveEnv],
  ['set', ({ args: [assignment], scope }) => !assignment || assign(scope, assignment)],
  ['unset', always(({ args: [name = ''], scope }) => scope.variables.delete(name))],
  ['export', always(({ args, scope }) => args.map((name) => scope.export(name)))],
  ['setparams', always(({ args, scope }) => Object.assign(scope, { parameters: args }))],
  ['shift', ({ args: [count = 1], scope }) => scope.parameters.splice(0, +count).length === +count],
  // Ubuntu asks whether the graphics card is on a list of troublesome ones.
  ['hwmatch', always(({ scope }) => scope.set('match', '0'))],
  ['true echo insmod cpuid sleep clear terminal_input terminal_output serial boot', () => true],
];

/** Any other command fails and the script goes on, as in a GRUB that lacks its module. */
export const BUILTINS: ReadonlyMap<string, Builtin> = new Map(
  TABLE.flatMap(([names, builtin]) => names.split(' ').map((name) => [name, builtin] as const)),
);
