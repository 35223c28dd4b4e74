import { mkdir, mkdtemp, readFile, rm, stat, symlink, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { messageOf } from '@pilotlight/service';
import type { PluginPlaces } from '../loader/machine.ts';
import { Folder } from '../system/folder.ts';
import { type Member, readCpio } from './archive.ts';
import { MANIFEST_PATH, type Manifest, parseManifest } from './manifest.ts';

const MAX_PLUGIN_BYTES = 256 * 1024 * 1024;

export interface Origin {
  location: string;
  device?: string;
}

export interface InstalledPlugin extends Manifest {
  origin: Origin;
  root: string;
  /** The names by which the shell knows its executables. */
  commands: string[];
}

const shellQuoted = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;

async function readArchive(file: string): Promise<Member[]> {
  if ((await stat(file)).size > MAX_PLUGIN_BYTES) {
    throw new Error(`it is larger than ${MAX_PLUGIN_BYTES} bytes`);
  }
  const [{ gunzipSync }, packed] = await Promise.all([import('node:zlib'), readFile(file)]);
  let archive: Buffer;
  try {
    archive = gunzipSync(packed, { maxOutputLength: MAX_PLUGIN_BYTES });
  } catch (error) {
    throw new Error(`it cannot be unpacked with gzip (${messageOf(error)})`);
  }
  return readCpio(archive);
}

/** Every folder is made before any link, so nothing can be written through one. */
async function unpack(members: readonly Member[], root: string): Promise<void> {
  let bytesLeft = MAX_PLUGIN_BYTES;
  for (const { path, kind, content, permissions } of members) {
    bytesLeft -= content.length;
    if (bytesLeft < 0) throw new Error(`it holds more than ${MAX_PLUGIN_BYTES} bytes`);
    await mkdir(join(root, kind === 'folder' ? path : dirname(path)), { recursive: true });
    if (kind === 'file') await writeFile(join(root, path), content, { mode: permissions });
  }
  for (const { path, kind, content } of members) {
    if (kind === 'link') await symlink(String(content), join(root, path));
  }
}

/** The installed plugins. They are kept in memory, each with a root folder of its own. */
export class Plugins {
  readonly #installed = new Map<string, InstalledPlugin>();

  constructor(private readonly places: PluginPlaces) {}

  get installed(): InstalledPlugin[] {
    return [...this.#installed.values()];
  }

  commandLine({ root }: InstalledPlugin, executable: string): string[] {
    return [this.places.runner, root, executable];
  }

  async install(file: string, origin: Origin): Promise<InstalledPlugin> {
    const members = await readArchive(file);
    const conf = members.find(({ path }) => path === MANIFEST_PATH);
    if (!conf) throw new Error(`it has no ${MANIFEST_PATH}`);
    const manifest = parseManifest(conf.content);

    await mkdir(this.places.roots, { recursive: true });
    const root = await mkdtemp(join(this.places.roots, 'plugin-'));
    try {
      await unpack(members, root);
      for (const path of manifest.executables) {
        if (!(await new Folder(root).resolve(path))) throw new Error(`it lacks its ${path}`);
      }
    } catch (error) {
      await rm(root, { recursive: true, force: true });
      throw error;
    }

    const commands = manifest.executables.map((path) => basename(path));
    const plugin = { ...manifest, origin, root, commands };
    await this.#replace(plugin);
    return plugin;
  }

  async #replace(plugin: InstalledPlugin): Promise<void> {
    const earlier = this.#installed.get(plugin.id);
    this.#installed.delete(plugin.id);
    this.#installed.set(plugin.id, plugin);
    if (earlier) await rm(earlier.root, { recursive: true });

    // Where two plugins have a command of the same name, the later one's is written last.
    const { wrappers } = this.places;
    await rm(wrappers, { recursive: true, force: true });
    await mkdir(wrappers, { recursive: true });
    for (const each of this.installed) {
      for (const path of each.executables) {
        const command = this.commandLine(each, path).map(shellQuoted).join(' ');
        const script = `#!/bin/sh\nexec ${command} "$@"\n`;
        await writeFile(join(wrappers, basename(path)), script, { mode: 0o755 });
      }
    }
  }
}
