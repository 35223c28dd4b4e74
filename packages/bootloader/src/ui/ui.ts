import type { Loader } from '../loader/loader.ts';
import { Pager } from './pager.ts';
import { type Translate, translate } from './phrases.ts';
import type { About, Desk, Screen } from './screen.ts';
import { MainMenu } from './screens/main-menu.ts';
import type { Key, Line, Terminal } from './terminal.ts';
import { pad, shorten, wrap } from './text.ts';

/** The title and its rule; then a rule, the keys and two lines of status. */
const FRAME_ROWS = 6;

/** The frame around the screens, and the keys that work on all of them. */
export class Ui implements Desk {
  readonly #menu: Screen;
  readonly #above: Screen[] = [];
  #hasSeenKey = false;

  readonly t: Translate = (phrase, ...values) =>
    translate(this.loader.settings.get('language'), phrase, values);

  constructor(
    readonly loader: Loader,
    private readonly terminal: Terminal,
  ) {
    this.#menu = new MainMenu(this);
  }

  get #screen(): Screen {
    return this.#above.at(-1) ?? this.#menu;
  }

  start(): void {
    this.terminal.start(
      () => this.#frame(),
      (key) => this.#press(key),
    );
    this.loader.status.onChange(() => this.terminal.drawSoon());
  }

  open(screen: Screen): void {
    this.#above.push(screen);
    this.terminal.drawSoon();
  }

  close(screen: Screen): void {
    if (this.#above.includes(screen)) this.#above.splice(this.#above.indexOf(screen), 1);
    this.terminal.drawSoon();
  }

  run(commandLine: readonly string[], notice: string): Promise<number | null> {
    return this.terminal.run(commandLine, notice);
  }

  #press(key: Key): void {
    const { loader } = this;
    const screen = this.#screen;
    // Someone who connects over Serial over LAN has missed what was drawn before.
    if (key.name === 'ctrl-l' || !this.#hasSeenKey) this.terminal.forget();
    this.#hasSeenKey = true;
    this.terminal.drawSoon();
    if (key.name === 'ctrl-l') return;

    const isBack = key.name === 'x' || key.name === 'escape' || key.name === 'ctrl-c';
    if (loader.isBooting) {
      if (isBack) loader.cancelBoot();
      return;
    }

    const wasUsed = screen.press(key);
    loader.cancelAutoboot();
    if (wasUsed) return;
    if (isBack) this.close(screen);
    else if ((key.name === 'h' || key.name === 'f1') && screen.about.title !== 'Help')
      this.#showHelp(screen.about);
  }

  #showHelp({ title, help, keys }: About): void {
    const { t } = this;
    const rows = [...keys, ['Ctrl-L', 'redraw the screen'] as const];
    const text = [
      t(title),
      ...(help ? ['', ...wrap(t(help), this.terminal.size.columns - 2, 0)] : []),
      '',
      ...rows.map(([key, does]) => `  ${key.padEnd(12)}${t(does)}`),
    ];
    this.open(new Pager('Help', () => text));
  }

  #frame(): Line[] {
    const { columns, rows } = this.terminal.size;
    const screen = this.#screen;
    const size = { columns, rows: rows - FRAME_ROWS };
    const body = screen.lines(size);
    const brand = `Pilotlight ${this.loader.machine.facts.loaderVersion} `;
    const rule = { text: '-'.repeat(columns) };

    const { keys } = screen.about;
    const hints = keys
      .slice(0, keys.findIndex(([, does]) => does === 'help') + 1)
      .map(([key, does]) => `${key}=${this.t(does)}`);

    return [
      {
        text: pad(` ${this.t(screen.about.title)}`, columns - brand.length) + brand,
        style: 'bold',
      },
      rule,
      ...Array.from({ length: size.rows }, (_, row) => body[row] ?? { text: '' }),
      rule,
      { text: ` ${hints.join('  ')}` },
      ...this.#statusLines(columns),
    ];
  }

  #statusLines(columns: number): Line[] {
    const { status, autoboot } = this.loader;
    const latest = ` ${status.lines.at(-1) ?? ''}`;
    const { countdown } = autoboot;

    if (countdown) {
      const { secondsLeft, choice } = countdown;
      const what = `[${choice.device?.name}] ${choice.option.name}`;
      const text = ` ${this.t('Booting in %s s (any key stops it): %s', secondsLeft, what)}`;
      return [{ text: latest }, { text, style: 'bold' }];
    }
    const [first = '', ...rest] = wrap(latest, columns, 1);
    return [{ text: first }, { text: shorten(rest.join(''), columns) }];
  }
}
