// What every parser is handed, and what it gives back.

import { messageOf } from '@pilotlight/service';
import { ConfigIssue, decodeText, MAX_CONFIG_BYTES } from '@pilotlight/service/config';

export const MAX_OPTIONS = 500;
export const MAX_INCLUDE_DEPTH = 16;
const MAX_FILES = 1000;
const MAX_TOTAL_BYTES = 8 * MAX_CONFIG_BYTES;
const MAX_PROBLEMS = 100;

/** A variable that a GRUB script stores on its way to booting. An undefined value removes it. */
export interface SavedVariable {
  file: string;
  name: string;
  value: string | undefined;
}

/** Files are given as locations. */
export interface BootOption {
  name: string;
  description?: string;
  kernel: string;
  initrds: string[];
  deviceTree?: string;
  args: string;
  isDefault: boolean;
  saves?: SavedVariable[];
}

export interface PluginOffer {
  name: string;
  location: string;
}

export interface FileReader {
  /** Undefined if there is no such file. Throws if it is larger than `maxBytes`. */
  read(location: string, maxBytes: number): Promise<Buffer | undefined>;
}

export interface FileFacts {
  isFolder: boolean;
  size: number;
  modifiedMs: number;
}

export interface VolumeId {
  name: string;
  uuid?: string;
  label?: string;
}

export type VolumeKey = 'name' | 'uuid' | 'label' | 'file';

/** The file system being scanned, and the others that its configs may refer to. */
export interface Volumes extends FileReader {
  readonly own: VolumeId;
  stat(location: string): Promise<FileFacts | undefined>;
  /** The names in a folder; none if it does not exist. */
  list(location: string): Promise<string[]>;
  find(key: VolumeKey, value: string): Promise<VolumeId | undefined>;
}

/** One reading of a device's configs: what was found, and how much more may be read. */
export class Scan<Files extends FileReader = Volumes> {
  readonly options: BootOption[] = [];
  readonly plugins: PluginOffer[] = [];
  readonly #problems = new Map<string, ConfigIssue>();
  #filesLeft = MAX_FILES;
  #bytesLeft = MAX_TOTAL_BYTES;

  constructor(readonly files: Files) {}

  get problems(): ConfigIssue[] {
    return [...this.#problems.values()];
  }

  report(file: string, line: number | undefined, reason: string): void {
    const issue = new ConfigIssue(file, line, undefined, reason);
    if (this.#problems.size < MAX_PROBLEMS) this.#problems.set(String(issue), issue);
  }

  skip({ file, line, name }: { file: string; line: number; name: string }, why: string): void {
    this.report(file, line, `skipped "${name}": ${why}`);
  }

  /** Adds one config's options. Install media offer the same ones in several formats. */
  add(file: string, options: readonly BootOption[]): void {
    const identity = ({ name, kernel, initrds, args }: BootOption): string =>
      JSON.stringify([name, kernel, initrds, args]);
    const earlier = new Map(this.options.map((option) => [identity(option), option]));

    for (const option of options) {
      const isDefault = option.isDefault && !this.options.some((other) => other.isDefault);
      const twin = earlier.get(identity(option));
      if (twin) twin.isDefault ||= isDefault;
      else if (this.options.length < MAX_OPTIONS) this.options.push({ ...option, isDefault });
      else this.report(file, undefined, `only the first ${MAX_OPTIONS} options are used`);
    }
  }

  /** A config's text. Undefined if it is not there or, as is then reported, cannot be read. */
  async text(location: string): Promise<string | undefined> {
    try {
      if (--this.#filesLeft < 0 || this.#bytesLeft < 0) {
        throw new Error(`not read: a scan ends at ${MAX_FILES} files or ${MAX_TOTAL_BYTES} bytes`);
      }
      const bytes = await this.files.read(location, MAX_CONFIG_BYTES);
      this.#bytesLeft -= bytes?.length ?? 0;
      return bytes && this.#decode(bytes, location);
    } catch (error) {
      this.report(location, undefined, messageOf(error));
      return undefined;
    }
  }

  #decode(bytes: Buffer, file: string): string {
    try {
      return decodeText(bytes, file);
    } catch {
      if (bytes.includes(0)) throw new Error('this is not a text file');
      // Menus in DOS code pages are common, and one accent must not keep a machine from booting.
      this.report(file, undefined, 'this is not UTF-8; other characters are shown as "?"');
      return decodeText(Buffer.from(String(bytes).replaceAll('\uFFFD', '?')), file);
    }
  }
}

export interface KeywordLine {
  line: number;
  /** In lower case. */
  keyword: string;
  value: string;
}

export function firstWord(text: string): [word: string, rest: string] {
  const end = text.search(/\s|$/);
  return [text.slice(0, end), text.slice(end).trim()];
}

/** The lines of a `keyword value` file, without blank lines and comments. */
export function keywordLines(text: string): KeywordLine[] {
  return text.split('\n').flatMap((written, index) => {
    const [keyword, value] = firstWord(written.trim());
    if (keyword === '' || keyword.startsWith('#')) return [];
    return { line: index + 1, keyword: keyword.toLowerCase(), value };
  });
}

export const words = (text: string): string[] => text.split(/\s+/).filter(Boolean);

export const joinArgs = (...parts: (string | undefined | false)[]): string =>
  parts
    .map((part) => (part ? part.trim() : ''))
    .filter(Boolean)
    .join(' ');
