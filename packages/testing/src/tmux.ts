import { join } from 'node:path';
import { vi } from 'vitest';
import { defer, tempDir } from './cleanup.ts';
import { output, run } from './processes.ts';

const WAIT_LIMIT_MS = 60_000;
/** Each look starts a program, so a long wait looks less often. */
const LOOKS = 2000;

/** A program in a real terminal of 80 by 24, on a tmux server of its own. */
export class Tmux {
  readonly #socket = join(tempDir(), 'tmux');

  static async start(...commandLine: string[]): Promise<Tmux> {
    const tmux = new Tmux();
    defer(() => tmux.#command('kill-server').catch(() => undefined));
    // The pane outlives the program, so that a failure's last words can be read.
    const keepPane = ['set', '-g', 'remain-on-exit', 'on', ';'];
    await tmux.#command(...keepPane, 'new-session', '-d', '-x', '80', '-y', '24', ...commandLine);
    return tmux;
  }

  #command(...args: string[]): Promise<string> {
    return output(run('tmux', ['-u', '-f', '/dev/null', '-S', this.#socket, ...args]));
  }

  screen(): Promise<string> {
    return this.#command('capture-pane', '-p');
  }

  /** Keys by tmux's names, such as `Enter` or `C-l`. Anything else is typed. */
  async press(...keys: string[]): Promise<void> {
    await this.#command('send-keys', '--', ...keys);
  }

  /** The screen, once it shows this. */
  shows(wanted: string | RegExp, timeout = WAIT_LIMIT_MS): Promise<string> {
    const look = async (): Promise<string> => {
      const screen = await this.screen();
      const isShown = typeof wanted === 'string' ? screen.includes(wanted) : wanted.test(screen);
      if (!isShown) throw new Error(`Gave up waiting for ${wanted}. The screen:\n${screen}`);
      return screen;
    };
    return vi.waitFor(look, { timeout, interval: timeout / LOOKS });
  }
}
