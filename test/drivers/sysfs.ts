import { IDENTIFY_GROUP_PATH, LedGroup } from '@pilotlight/interfaces/led';
import {
  CriticalThreshold,
  FanPwm,
  SENSORS_PATH,
  SensorValue,
} from '@pilotlight/interfaces/sensor';
import { output } from '@pilotlight/testing';
import { expect, test } from 'vitest';

const sensor = ({ bmc }, name, declared = SensorValue) =>
  bmc.mapper.client(declared, `${SENSORS_PATH}/${name}`);

export function sysfsTests(getGuest) {
  test("lm75's temperature reaches ipmitool, and raises an alarm", async () => {
    const guest = getGuest();
    await expect.poll(() => sensor(guest, 'temperature/inlet').get('Value')).toBe(25.5);

    await guest.do('i2cset -f -y 0 0x48 0x00 0x0037 w');
    const limits = sensor(guest, 'temperature/inlet', CriticalThreshold);
    await expect.poll(() => limits.get('CriticalAlarmHigh')).toBe(true);
    expect(await output(guest.bmc.ipmitool('sdr', 'type', 'temperature'))).toMatch(
      /^inlet .* ucr .* 55\S* degrees C$/m,
    );
  });

  test("adt7475's fan and voltage are read, and a target reaches its register", async () => {
    const guest = getGuest();
    await expect.poll(() => sensor(guest, 'fan_tach/fan0').get('Value')).toBe(6000);
    await expect.poll(() => sensor(guest, 'voltage/p3v3_standby').get('Value')).toBeCloseTo(3.3, 1);

    await sensor(guest, 'fan_tach/fan0', FanPwm).set('Target', 0x99n);
    expect(await guest.do('i2cget -f -y 0 0x2e 0x30')).toBe('0x99');
  });

  test('a chip whose driver is unbound goes, and comes back with it', async () => {
    const guest = getGuest();
    const reading = () =>
      sensor(guest, 'temperature/inlet')
        .get('Value')
        .catch(() => 'gone');

    await guest.do('echo 0-0048 >/sys/bus/i2c/drivers/lm75/unbind');
    await expect.poll(reading).toBe('gone');
    await guest.do('i2cset -y 0 0x48 0x00 0x00fb w; echo 0-0048 >/sys/bus/i2c/drivers/lm75/bind');
    await expect.poll(reading).toBe(-5);
  });

  test("leds-gpio's pin is lit, blinks by the kernel's timer, and goes dark", async () => {
    const guest = getGuest();
    const group = guest.bmc.mapper.client(LedGroup, IDENTIFY_GROUP_PATH);
    const attributes = (names) => guest.do(`cd /sys/class/leds/identify; cat ${names}`);
    await expect.poll(() => guest.pins.output('led-heartbeat')).toBe('high');

    await group.set('Asserted', true);
    for (const level of ['high', 'low', 'high']) {
      await expect.poll(() => guest.pins.output('led-identify')).toBe(level);
    }
    expect(await attributes('delay_on delay_off')).toBe('250\n750');

    await group.set('Asserted', false);
    await expect.poll(() => attributes('trigger')).toContain('[none]');
    expect(await guest.pins.output('led-identify')).toBe('low');
  });
}
