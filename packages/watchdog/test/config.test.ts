import { parseFlags } from '@pilotlight/service';
import { ConfigError, parseEnvFile } from '@pilotlight/service/config';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { checkConfig } from '../src/config.ts';
import { FLAGS, settingsFromFlags } from '../src/flags.ts';

const POWER_OFF = 'xyz.openbmc_project.State.Watchdog.Action.PowerOff';

const read = (text: string) => checkConfig(parseEnvFile(text, 'poweron'), 'poweron');

describe('an environment file', () => {
  test('sets the timer, and unknown keys warn', () => {
    const { value, warnings } = read(`
      TARGET="late.target"
      timeout_in_msec = 5000
      UNIT_POWER_OFF=off.service
      FALLBACK_ACTION=${POWER_OFF}
      FALLBACK_INTERVAL=7000
      COLOUR=red`);

    expect(value).toMatchObject({
      path: '/xyz/openbmc_project/watchdog/host0',
      bootTarget: 'late.target',
      intervalMs: 5000,
      units: { PowerOff: 'off.service', HardReset: 'obmc-host-force-warm-reboot@0.target' },
      fallback: { action: 'PowerOff', intervalMs: 7000 },
    });
    expect(warnings.join()).toMatch(/poweron:7: COLOUR/);
  });

  test('warns when it is empty', () => {
    expect(read('').warnings.join()).toContain('boots are not timed');
  });

  test.each([
    'TIMEOUT_IN_MSEC=30s',
    'TIMEOUT_IN_MSEC=0',
    'DEVPATH=host0',
    'SERVICE=one',
    'TARGET=a b.target',
    'FALLBACK_INTERVAL=5',
  ])('is refused with its line and key: %s', (line) => {
    expect(() => read(`# a comment\n${line}`)).toThrow(`poweron:2: ${line.split('=')[0]}`);
  });

  test('of any content gives a usable interval, or a config error', () => {
    const key = fc.constantFrom(
      'TIMEOUT_IN_MSEC',
      'DEVPATH',
      'TARGET',
      'FALLBACK_ACTION',
      '__proto__',
      '',
    );
    const value = fc.oneof(
      fc.string({ unit: 'binary' }),
      fc.bigInt().map(String),
      fc.integer().map(String),
    );
    const line = fc.tuple(key, value).map((pair) => pair.join('='));

    fc.assert(
      fc.property(fc.array(line, { maxLength: 3 }), (lines) => {
        let intervalMs: number;
        try {
          ({ intervalMs } = read(lines.join('\n')).value);
        } catch (error) {
          return void expect(error).toBeInstanceOf(ConfigError);
        }
        expect(Number.isSafeInteger(intervalMs) && intervalMs > 0).toBe(true);
      }),
    );
  });
});

describe('the flags', () => {
  const parse = (line: string) => settingsFromFlags(parseFlags(FLAGS, line.split(' ')));

  test('give each action its unit', () => {
    expect(parse(`-p /dog -s org.example.Dog -a ${POWER_OFF}=off.target -d 900 -m 100`)).toEqual({
      path: '/dog',
      service: 'org.example.Dog',
      intervalMs: 900,
      minIntervalMs: 100,
      units: { PowerOff: 'off.target' },
    });
  });

  test.each([
    ['-p /dog', '--service is required'],
    [`-p /dog -s a.b -t a.target -a ${POWER_OFF}=b.target`, 'PowerOff has a unit already'],
    ['-p /dog -s a.b -a Explode=b.target', '"Explode" is not one of'],
    ['-p /dog -s a.b -f PowerOff', '--fallback_interval is required'],
    ['-p /dog -s a.b -i 5', '--fallback_action is required'],
  ])('are refused: %s', (line, reason) => {
    expect(() => parse(line)).toThrow(reason);
  });
});
