import { Completion, hex } from '@pilotlight/ipmi';
import type { BmcDriver } from './bmc-driver.ts';

const MAX_LINE_LENGTH = 1024;
const MAX_TYPED_AHEAD = 16 * 1024;
const MAX_WATCHDOG_SECONDS = 6553;
const MAX_NET_FN = 0x3f;

const INTERRUPT = '\x03';
const ERASE = ['\b', '\x7f'];

const HELP = [
  'echo TEXT                 print the text',
  'ipmi NETFN CMD [DATA...]  send an in-band IPMI request, in hex',
  'watchdog SECONDS          arm the watchdog and keep feeding it; 0 stops it',
  'reboot                    restart',
  'poweroff                  shut down and turn the power off',
];

export interface ShellPorts {
  prompt: string;
  bmc: BmcDriver;
  write(text: string): void;
  watchdog(seconds: number): Promise<boolean>;
  reboot(): void;
  powerOff(): void;
}

/** The prompt on the simulated host's serial line. */
export class Shell {
  #typed = '';
  #line = '';
  #lastKey = '';
  #isBusy = false;

  constructor(
    private readonly ports: ShellPorts,
    private readonly signal: AbortSignal,
  ) {
    ports.write(ports.prompt);
  }

  /** What is typed while a command runs waits its turn. */
  async type(bytes: Buffer): Promise<void> {
    this.#typed = (this.#typed + bytes.toString('latin1')).slice(0, MAX_TYPED_AHEAD);
    if (this.#isBusy) return;

    this.#isBusy = true;
    while (this.#typed && !this.signal.aborted) {
      const line = this.#edit();
      if (line === undefined) continue;

      const output = await this.#run(line);
      if (this.signal.aborted) return;
      this.ports.write(output.map((text) => `${text}\r\n`).join('') + this.ports.prompt);
    }
    this.#isBusy = false;
  }

  /** Takes keys up to the end of a line, echoes them, and returns the line if it is complete. */
  #edit(): string | undefined {
    let echo = '';
    let finished: string | undefined;

    while (this.#typed && finished === undefined) {
      const key = this.#typed.charAt(0);
      const endsLine = key === '\r' || (key === '\n' && this.#lastKey !== '\r');
      this.#typed = this.#typed.slice(1);
      this.#lastKey = key;

      if (endsLine || key === INTERRUPT) {
        finished = endsLine ? this.#line : '';
        echo += endsLine ? '\r\n' : '^C\r\n';
        this.#line = '';
      } else if (ERASE.includes(key) && this.#line) {
        this.#line = this.#line.slice(0, -1);
        echo += '\b \b';
      } else if (key >= ' ' && key <= '~' && this.#line.length < MAX_LINE_LENGTH) {
        this.#line += key;
        echo += key;
      }
    }
    this.ports.write(echo);
    return finished;
  }

  async #run(line: string): Promise<string[]> {
    const [name, ...words] = line.trim().split(/\s+/);

    switch (name) {
      case '':
        return [];
      case 'help':
        return HELP;
      case 'echo':
        return [words.join(' ')];
      case 'ipmi':
        return [await this.#ipmi(words)];
      case 'watchdog':
        return [await this.#watchdog(words.join(' '))];
      case 'reboot':
        this.ports.reboot();
        return [];
      case 'poweroff':
        this.ports.powerOff();
        return [];
      default:
        return [`${name}: command not found`];
    }
  }

  async #ipmi(words: string[]): Promise<string> {
    const [netFn, command, ...data] = words.map((word) => Number.parseInt(word, 16));
    const isHex = words.every((word) => /^(0x)?[\da-f]{1,2}$/i.test(word));
    if (!isHex || netFn === undefined || netFn > MAX_NET_FN || command === undefined) {
      return 'usage: ipmi NETFN CMD [DATA...]';
    }

    const reply = await this.ports.bmc.send({ netFn, lun: 0, command, data: Buffer.from(data) });
    if (reply.completion !== Completion.Ok) return `failed: ${hex(reply.completion)}`;
    return ['ok', ...[...reply.data].map((byte) => hex(byte).slice(2))].join(' ');
  }

  async #watchdog(text: string): Promise<string> {
    if (!/^\d+$/.test(text) || Number(text) > MAX_WATCHDOG_SECONDS) {
      return `usage: watchdog SECONDS, from 0 to ${MAX_WATCHDOG_SECONDS}`;
    }
    return (await this.ports.watchdog(Number(text))) ? 'ok' : 'failed: the BMC refused';
  }
}
