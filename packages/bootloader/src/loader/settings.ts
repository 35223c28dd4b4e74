import { messageOf, SerialQueue } from '@pilotlight/service';
import { words } from '../formats/scan.ts';
import { LANGUAGES } from '../ui/phrases.ts';
import { isOrderItem } from './boot-order.ts';
import type { Machine, Parameters } from './machine.ts';
import { parseNetworkSettings } from './network-settings.ts';
import type { Status } from './status.ts';

const MAX_TIMEOUT_SECONDS = 3600;
const LANGUAGE_CODES = LANGUAGES.map(({ code }) => code);

function flag(text: string): boolean {
  if (!/^(true|false)$/i.test(text)) throw new Error(`expected true or false, not "${text}"`);
  return text.toLowerCase() === 'true';
}

function seconds(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= MAX_TIMEOUT_SECONDS) return Number(text);
  throw new Error(`expected 0 to ${MAX_TIMEOUT_SECONDS} seconds, not "${text}"`);
}

export function parseOrder(text: string): string[] {
  const items = words(text);
  const unknown = items.find((item) => !isOrderItem(item));
  if (unknown) throw new Error(`"${unknown}" is not a type of device, uuid:, mac: or name:`);
  return items;
}

function word(text: string): string {
  if (/\s/.test(text)) throw new Error(`expected one word, not "${text}"`);
  return text;
}

/** A locale such as `de_DE.utf8` will do, since that is how Petitboot stores it. */
function language(text: string): string {
  const [code] = word(text).toLowerCase().split(/[_.-]/);
  if (code && LANGUAGE_CODES.includes(code)) return code;
  throw new Error(`expected one of ${LANGUAGE_CODES.join(', ')}, not "${text}"`);
}

export const SETTINGS = {
  autoboot: { name: 'auto-boot?', initial: 'true', parse: flag },
  timeout: { name: 'petitboot,timeout', initial: '10', parse: seconds },
  order: { name: 'petitboot,bootdevs', initial: 'disk any', parse: parseOrder },
  network: { name: 'petitboot,network', initial: '', parse: parseNetworkSettings },
  snapshots: { name: 'petitboot,snapshots?', initial: 'true', parse: flag },
  allowWrites: { name: 'petitboot,write?', initial: 'false', parse: flag },
  console: { name: 'petitboot,console', initial: '', parse: word },
  language: { name: 'petitboot,language', initial: 'en', parse: language },
} as const;

export type SettingKey = keyof typeof SETTINGS;
type ValueOf<Key extends SettingKey> = ReturnType<(typeof SETTINGS)[Key]['parse']>;

function check(name: string, text: string): void {
  const setting = Object.values(SETTINGS).find((known) => known.name === name);
  try {
    if (!setting) throw new Error('there is no such setting');
    setting.parse(text);
  } catch (error) {
    throw new Error(`${name}: ${messageOf(error)}`);
  }
}

/** The stored settings, over those from the kernel's command line, over the initial ones. */
export class Settings {
  readonly #writes = new SerialQueue();
  #defaults: Parameters = {};
  #stored: Parameters = {};

  constructor(
    private readonly machine: Pick<Machine, 'nvram' | 'defaults'>,
    private readonly status: Status,
  ) {}

  get arePersistent(): boolean {
    return this.machine.nvram !== undefined;
  }

  async load(): Promise<void> {
    const { nvram, defaults } = this.machine;
    const stored = await this.status.attempt('Cannot read the settings', () => nvram?.read());
    this.#defaults = this.#usable(defaults);
    this.#stored = this.#usable(stored ?? {});
  }

  #usable(parameters: Parameters): Parameters {
    const usable = Object.entries(parameters).filter(([name, text]) => {
      try {
        check(name, text);
        return true;
      } catch (error) {
        this.status.say(`Ignored ${messageOf(error)}`);
        return false;
      }
    });
    return Object.fromEntries(usable);
  }

  /** Every setting as it is in force. */
  get parameters(): Parameters {
    const initial = Object.values(SETTINGS).map(({ name, initial }) => [name, initial]);
    return { ...Object.fromEntries(initial), ...this.#defaults, ...this.#stored };
  }

  get<Key extends SettingKey>(key: Key): ValueOf<Key> {
    const { name, parse } = SETTINGS[key];
    return parse(this.parameters[name] ?? '') as ValueOf<Key>;
  }

  /** Changes all or nothing, and only once it is stored. An undefined value removes a setting. */
  update(changes: Readonly<Record<string, string | undefined>>): Promise<void> {
    return this.#writes.run(async () => {
      const next = { ...this.#stored };
      for (const [name, text] of Object.entries(changes)) {
        check(name, text ?? this.parameters[name] ?? '');
        if (text === undefined) delete next[name];
        else next[name] = text;
      }

      const isChanged = JSON.stringify(next) !== JSON.stringify(this.#stored);
      if (isChanged) await this.machine.nvram?.write(next);
      this.#stored = next;
      this.status.changed();
    });
  }
}
