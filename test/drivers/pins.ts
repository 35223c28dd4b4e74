// The far side of the GPIO chips in board.asl. QEMU's qtest protocol reaches their registers.

import { createInterface } from 'node:readline';
import { waitUntil } from '@pilotlight/testing';

const SOC = 0x1000_0000;
const SOC_LINES = [
  ...['power-chassis-good', 'host-caterr', 'power-button', 'reset-button'],
  ...['power-chassis-control', 'host-power-button', 'host-reset', ''],
  ...['led-heartbeat', 'led-power', 'led-identify', 'led-fault'],
];
/** A bit for every four pins among which one has interrupted. */
const INTERRUPT_STATUS = SOC + 0x2f8;
const INTERRUPT = '/machine/q35/ioapic unnamed-gpio-in 6';
const Bit = { Unmasked: 12, Input: 16, Output: 22, IsOutput: 23, Pending: 28 };

const EXPANDER_INPUTS = 0x1000_1004;
const EXPANDER_LINES = ['presence-ps0', 'presence-fan0'];

/** Each pin of the first chip has a register of its own. */
const registerOf = (name) => SOC + 4 * SOC_LINES.indexOf(name);

export class Pins {
  readonly #asked = [];

  constructor(private readonly qtest) {
    createInterface(qtest).on('line', (line) => this.#asked.shift()?.(line));
  }

  /** 'high', 'low', or 'floating' if the chip does not drive it. */
  async output(name) {
    if (!(await this.#bit(registerOf(name), Bit.IsOutput))) return 'floating';
    return (await this.#bit(registerOf(name), Bit.Output)) ? 'high' : 'low';
  }

  /** Moves an input, with no interrupt. */
  setQuietly(name, level) {
    return EXPANDER_LINES.includes(name)
      ? this.#setBit(EXPANDER_INPUTS, EXPANDER_LINES.indexOf(name), level === 'high')
      : this.#setBit(registerOf(name), Bit.Input, level === 'high');
  }

  /** Moves an input of the first chip, once somebody listens for its interrupt. */
  async edge(name, level) {
    const register = registerOf(name);
    await waitUntil(() => this.#bit(register, Bit.Unmasked), `a listener on ${name}`);
    await this.setQuietly(name, level);

    // The driver writes this bit to clear it, which in plain memory leaves it set.
    await this.#setBit(register, Bit.Pending, true);
    await this.#ask(`writel ${INTERRUPT_STATUS} 1`);
    for (const wire of [1, 0]) await this.#ask(`set_irq_in ${INTERRUPT} ${wire}`);
  }

  async #bit(address, bit) {
    return Boolean((await this.#ask(`readl ${address}`)) & (1 << bit));
  }

  /** Writes one byte, to leave alone what the driver keeps in the others. */
  async #setBit(register, bit, isSet) {
    const [address, mask] = [register + (bit >> 3), 1 << (bit & 7)];
    const byte = await this.#ask(`readb ${address}`);
    await this.#ask(`writeb ${address} ${isSet ? byte | mask : byte & ~mask}`);
  }

  async #ask(command) {
    this.qtest.write(`${command}\n`);
    const reply = await new Promise((resolve) => this.#asked.push(resolve));
    if (!reply.startsWith('OK')) throw new Error(`${command}: ${reply}`);
    return Number(reply.slice(2));
  }
}
