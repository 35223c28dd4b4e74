import { readdir, readFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { UserError } from '@pilotlight/service';
import type { CpioEntry } from './cpio.ts';
import { elfSection } from './elf.ts';
import type { Kernel } from './kernel.ts';
import { run } from './run.ts';

interface Module {
  content: Buffer;
  depends: string[];
  aliases: string[];
}

const MODULE_FILE = /\.ko(\.xz)?$/;

/** To the kernel, `-` and `_` in a module's name are the same. */
const nameOf = (path: string): string => basename(path).replace(MODULE_FILE, '').replace(/-/g, '_');

async function readModule(path: string): Promise<Module> {
  const content = path.endsWith('.xz') ? await run('xz', ['-dc', path]) : await readFile(path);
  const info = String(elfSection(content, '.modinfo') ?? '').split('\0');
  const values = (key: string): string[] =>
    info.filter((line) => line.startsWith(`${key}=`)).map((line) => line.slice(key.length + 1));

  const depends = values('depends').flatMap((list) => list.split(',').filter(Boolean));
  return { content, depends: depends.map(nameOf), aliases: values('alias') };
}

async function readWithDependencies(
  kernel: Kernel,
  names: readonly string[],
): Promise<Map<string, Module>> {
  const files = await readdir(kernel.modules, { recursive: true });
  const paths = new Map(
    files.filter((file) => MODULE_FILE.test(file)).map((file) => [nameOf(file), file]),
  );
  const builtIn = await readFile(join(kernel.modules, 'modules.builtin'), 'utf8');
  const wanted = new Set(names.map(nameOf));
  for (const line of builtIn.split('\n')) wanted.delete(nameOf(line));

  const modules = new Map<string, Module>();
  for (const name of wanted) {
    const path = paths.get(name);
    if (!path) throw new UserError(`Linux ${kernel.release} has no module ${name}`);

    const module = await readModule(join(kernel.modules, path));
    modules.set(name, module);
    for (const needed of module.depends) wanted.add(needed);
  }
  return modules;
}

/** The modules, those they depend on, and the indexes that spare the guest a run of depmod. */
export async function moduleEntries(
  kernel: Kernel,
  names: readonly string[],
): Promise<Record<string, CpioEntry>> {
  const modules = await readWithDependencies(kernel, names);
  const loadOrder = (name: string): string[] => [
    ...new Set([...(modules.get(name)?.depends ?? []).flatMap(loadOrder), name]),
  ];

  const folder = `/usr/lib/modules/${kernel.release}`;
  const entries: Record<string, CpioEntry> = {};
  let dependencies = '';
  let aliases = '';
  for (const [name, module] of modules) {
    entries[`${folder}/${name}.ko`] = { content: module.content };
    // modprobe loads a line's modules from the last to the first.
    const [, ...needed] = loadOrder(name).reverse();
    dependencies += `${name}.ko:${needed.map((other) => ` ${other}.ko`).join('')}\n`;
    aliases += module.aliases.map((alias) => `alias ${alias} ${name}\n`).join('');
  }

  return {
    ...entries,
    [`${folder}/modules.dep`]: { content: dependencies },
    [`${folder}/modules.alias`]: { content: aliases },
    [`${folder}/modules.builtin`]: {
      content: await readFile(join(kernel.modules, 'modules.builtin')),
    },
  };
}
