import type { BootOption, FileReader, PluginOffer, Scan } from '../formats/scan.ts';
import type { Device } from './machine.ts';
import type { Status } from './status.ts';

/** A place that offers something: a device, a config at a URL, or the user. */
export interface Source {
  name: string;
  device?: Device;
  options: BootOption[];
  plugins: PluginOffer[];
}

export interface Choice {
  device: Device | undefined;
  option: BootOption;
}

/** Everything that has been found, in the order in which it was. */
export class Catalog {
  readonly #sources = new Map<string, Source>();

  constructor(private readonly status: Status) {}

  get sources(): Source[] {
    return [...this.#sources.values()];
  }

  /** Each device's default option. */
  get defaults(): Choice[] {
    return this.sources.flatMap(({ device, options }) =>
      options.filter(({ isDefault }) => isDefault).map((option) => ({ device, option })),
    );
  }

  put(name: string, device: Device | undefined, scan: Scan<FileReader>): void {
    const { options, plugins, problems } = scan;
    this.#sources.set(name, { name, device, options, plugins });
    for (const problem of problems) this.status.say(`[${name}] ${problem}`);
    this.status.say(`[${name}] ${options.length} boot option${options.length === 1 ? '' : 's'}`);
  }

  remove(name: string): void {
    if (this.#sources.delete(name)) this.status.changed();
  }

  /** Keeps an option that the user wrote or edited, until the machine boots. */
  keep({ device, option }: Choice, replaced?: BootOption): void {
    const holder = this.sources.find(({ options }) => replaced && options.includes(replaced));
    const name = device?.name ?? 'URL';
    const source = this.#sources.get(name) ?? { name, device, options: [], plugins: [] };

    if (holder && replaced && holder.device === device) {
      holder.options[holder.options.indexOf(replaced)] = option;
    } else this.#sources.set(name, { ...source, options: [...source.options, option] });
    this.status.changed();
  }
}
