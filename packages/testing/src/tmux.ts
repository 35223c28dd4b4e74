import { join } from 'node:path';
import { waitUntil } from './checks.ts';
import { defer, tempDir } from './cleanup.ts';
import { output, run } from './processes.ts';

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
  async shows(wanted: string | RegExp): Promise<string> {
    let screen = '';
    const isShown = async (): Promise<boolean> => {
      screen = await this.screen();
      return typeof wanted === 'string' ? screen.includes(wanted) : wanted.test(screen);
    };
    await waitUntil(isShown, String(wanted)).catch((error: Error) => {
      throw new Error(`${error.message}. The screen:\n${screen}`);
    });
    return screen;
  }
}
