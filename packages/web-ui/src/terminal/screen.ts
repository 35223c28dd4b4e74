// The terminal. It is larger than the rest of the console together, and is loaded on demand.

import { FitAddon } from '@xterm/addon-fit';
import { Terminal } from '@xterm/xterm';
import { replaceInlineStyles } from './inline-styles.ts';

const ESCAPE = '\x1b';
const OSC_HYPERLINK = 8;
const SCROLLBACK_LINES = 5000;
const CLASSIC_SIZE = [80, 25] as const;

interface ScreenEvents {
  onKeys(bytes: Uint8Array<ArrayBuffer>): void;
  /** The user wants the focus out of the terminal, where Tab belongs to the host. */
  onLeave(): void;
}

export class Screen {
  readonly #fitter = new FitAddon();
  readonly #resizes = new ResizeObserver(() => this.#resize());
  readonly #terminal = new Terminal({
    fontFamily: getComputedStyle(document.body).getPropertyValue('--mono'),
    fontSize: matchMedia('(width < 640px)').matches ? 12 : 14,
    scrollback: SCROLLBACK_LINES,
    minimumContrastRatio: 4.5,
    theme: { background: '#0b0f17', foreground: '#dce3ee', cursor: '#ffd58a' },
  });
  #isClassic = false;
  #hasTyped = false;

  constructor(element: HTMLElement, { onKeys, onLeave }: ScreenEvents) {
    const terminal = this.#terminal;
    replaceInlineStyles();
    terminal.loadAddon(this.#fitter);
    terminal.open(element);
    this.#resizes.observe(element);
    this.#resize();

    // What the host prints stays text.
    terminal.parser.registerOscHandler(OSC_HYPERLINK, () => true);

    terminal.attachCustomKeyEventHandler((event) => {
      const isLeaving = event.ctrlKey && event.key === ']';
      if (isLeaving && event.type === 'keydown') onLeave();
      return !isLeaving;
    });

    const typed = (): void => {
      this.#hasTyped = true;
    };
    terminal.onKey(typed);
    terminal.element?.addEventListener('paste', typed, { capture: true });
    terminal.onData((keys) => {
      // The scroll-back may hold old questions to a terminal. An answer now would be typed text.
      if (this.#hasTyped || !keys.startsWith(ESCAPE)) onKeys(new TextEncoder().encode(keys));
    });
  }

  /** Before the scroll-back is sent again. */
  reset(): void {
    this.#hasTyped = false;
    this.#terminal.reset();
  }

  show(bytes: Uint8Array): void {
    this.#terminal.write(bytes);
  }

  type(keys: string): void {
    this.#hasTyped = true;
    this.#terminal.input(keys);
    this.focus();
  }

  focus(): void {
    this.#terminal.focus();
  }

  /** A serial line cannot tell the host a size, and firmware draws its menus for 80 by 25. */
  setClassicSize(isOn: boolean): void {
    this.#isClassic = isOn;
    this.#resize();
  }

  setScreenReader(isOn: boolean): void {
    this.#terminal.options.screenReaderMode = isOn;
  }

  dispose(): void {
    this.#resizes.disconnect();
    this.#terminal.dispose();
  }

  #resize(): void {
    if (this.#isClassic) this.#terminal.resize(...CLASSIC_SIZE);
    else this.#fitter.fit();
  }
}
