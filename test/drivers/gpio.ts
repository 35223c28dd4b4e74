import { ButtonState, POWER_BUTTON_PATH, RESET_BUTTON_PATH } from '@pilotlight/interfaces/buttons';
import { INVENTORY_PATH, InventoryItem } from '@pilotlight/interfaces/inventory';
import { CHASSIS_PATH, Chassis } from '@pilotlight/interfaces/state';
import { output } from '@pilotlight/testing';
import { expect, test } from 'vitest';

const ENABLE = 'power-chassis-control';
const POWER_GOOD = 'power-chassis-good';

const power = ({ bmc }) => bmc.mapper.client(Chassis, CHASSIS_PATH).get('CurrentPowerState');

const isPresent = ({ bmc }, part) =>
  bmc.mapper.client(InventoryItem, `${INVENTORY_PATH}/system/chassis/${part}`).get('Present');

const holders = async (guest) => (await guest.do('pidof gpioset')).split(' ');

/** The host is off, no button is pressed, and there is a fan but no power supply. */
export async function wireAtRest({ pins }) {
  for (const name of ['host-caterr', 'power-button', 'reset-button', 'presence-ps0']) {
    await pins.setQuietly(name, 'high');
  }
}

export function gpioTests(getGuest) {
  test('outputs start inactive', async () => {
    const guest = getGuest();
    const levels = [ENABLE, 'host-power-button', 'host-reset'].map((name) =>
      guest.pins.output(name),
    );

    expect(await Promise.all(levels)).toEqual(['low', 'high', 'high']);
    expect(await power(guest)).toBe('Off');
  });

  test('presence follows a chip that has no interrupts', async () => {
    const guest = getGuest();
    expect([await isPresent(guest, 'powersupply0'), await isPresent(guest, 'fan0')]).toEqual([
      false,
      true,
    ]);

    await guest.pins.setQuietly('presence-ps0', 'low');
    await expect.poll(() => isPresent(guest, 'powersupply0')).toBe(true);

    await guest.pins.setQuietly('presence-fan0', 'high');
    await expect.poll(() => isPresent(guest, 'fan0')).toBe(false);
    await expect.poll(() => guest.pins.output('led-fault')).toBe('high');
    expect(guest.log.match(/Reading gpiochip\d every 500 ms/g)).toHaveLength(1);
  });

  test('the power button raises the enable line, and the state waits for power-good', async () => {
    const guest = getGuest();
    const button = guest.bmc.mapper.client(ButtonState, POWER_BUTTON_PATH);

    await guest.pins.edge('power-button', 'low');
    await expect.poll(() => button.get('IsPressed')).toBe(true);
    await guest.pins.edge('power-button', 'high');
    await expect.poll(() => guest.pins.output(ENABLE)).toBe('high');
    expect(await power(guest)).toBe('TransitioningToOn');

    await guest.pins.edge(POWER_GOOD, 'high');
    await expect.poll(() => power(guest)).toBe('On');
    await expect.poll(() => guest.pins.output('led-power')).toBe('high');
  });

  test('a reset from ipmitool pulses the reset line', async () => {
    const { bmc, pins } = getGuest();
    await Promise.all([
      output(bmc.ipmitool('chassis', 'power', 'reset')),
      expect.poll(() => pins.output('host-reset')).toBe('low'),
    ]);
    await expect.poll(() => pins.output('host-reset')).toBe('high');
    expect(await pins.output(ENABLE)).toBe('high');
  });
}

export function gpioTestsAfterRestart(getGuest, reconfigure) {
  test('the power is held throughout, and a line in use hides no other', async () => {
    const guest = getGuest();
    const before = await holders(guest);

    await guest.killServices();
    await expect.poll(() => guest.do('pidof gpiomon || true')).toBe('');
    expect(await guest.do(`gpioinfo | grep ${ENABLE}`)).toContain('"gpioset"');

    // Somebody else has the reset button, by the kernel's older interface.
    await guest.do(
      'echo $(($(cat /sys/devices/platform/AMDI0030:00/gpio/*/base) + 3)) >/sys/class/gpio/export',
    );
    await guest.do(reconfigure);
    await guest.startServices();

    expect(await holders(guest)).toEqual(before);
    expect(await guest.pins.output(ENABLE)).toBe('high');
    await expect.poll(() => power(guest)).toBe('On');
    expect(guest.log.match(/Cannot read .*/g)).toEqual([
      expect.stringMatching(/^Cannot read reset-button: .*busy/),
    ]);
  });

  test('the new run can cut the power, and sees a change whose edge it missed', async () => {
    const guest = getGuest();
    await output(guest.bmc.ipmitool('chassis', 'power', 'off'));
    await expect.poll(() => guest.pins.output(ENABLE)).toBe('low');
    expect(await power(guest)).toBe('TransitioningToOff');

    await guest.pins.setQuietly(POWER_GOOD, 'low');
    await expect.poll(() => power(guest)).toBe('Off');
    expect(await holders(guest)).toHaveLength(3);
  });

  test('a line is taken up once it is free', async () => {
    const guest = getGuest();
    expect(await guest.do('gpioinfo | grep reset-button')).toContain('"sysfs"');

    await guest.do('cd /sys/class/gpio; echo gpio[0-9]* | cut -c5- >unexport');
    await guest.pins.setQuietly('reset-button', 'low');
    const button = guest.bmc.mapper.client(ButtonState, RESET_BUTTON_PATH);
    await expect.poll(() => button.get('IsPressed')).toBe(true);
  });
}
