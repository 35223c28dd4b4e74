import { ConfigError, decodeText, parseEnvFile } from '@pilotlight/service/config';
import { cases } from '@pilotlight/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseConf, settingsOf } from '../src/conf.ts';
import { CHANNEL_KEYS, DEVICE_KEYS } from '../src/keys.ts';
import { parseChannel } from '../src/kinds.ts';

const parse = (text: string | Buffer) =>
  parseConf(parseEnvFile(decodeText(Buffer.from(text), 'a.conf'), 'a.conf'), 'a.conf');

const SAMPLE = `# A battery
LABEL_in1 = "vbat"
GAIN_in1=2.25
critlo_IN1= '2000'
OFFSET_in1=-12
WARNHI_in1=

REMOVERCS = "11, 74"
TARGET_MODE=rpm
`;

test.each([
  ['UTF-8', Buffer.from(SAMPLE)],
  ['a BOM and CRLF', Buffer.from(`\ufeff${SAMPLE.replaceAll('\n', '\r\n')}`)],
  ['UTF-16', Buffer.from(`\ufeff${SAMPLE}`, 'utf16le')],
])('a file with quotes, spaces and any letter case is read in %s', (_encoding, bytes) => {
  expect(parse(bytes)).toEqual({
    value: {
      device: { REMOVERCS: [11, 74], TARGET_MODE: 'RPM' },
      channels: { in1: { LABEL: 'vbat', GAIN: 2.25, CRITLO: 2000, OFFSET: -12 } },
    },
    warnings: [],
  });
});

test.each([
  ['WARNHI_temp1=hot', 'WARNHI_temp1: "hot" is not a number'],
  ['GAIN_in1=2,25', 'GAIN_in1: "2,25" is not a number'],
  ['GAIN_in1=1e999', 'GAIN_in1: "1e999" is not a number'],
  ['LABEL_temp1=cpu 0', 'LABEL_temp1: "cpu 0" is not up to 128 letters, digits and _'],
  ['MODE_temp1=../../x', 'MODE_temp1: "../../x" is not up to'],
  ['INTERVAL=1s', 'INTERVAL: "1s" is not a whole number'],
  ['HYSTERESIS_temp1=-1', 'HYSTERESIS_temp1: must not be negative'],
  ['TARGET_MODE=auto', 'TARGET_MODE: "auto" is not one of RPM, PWM'],
  ['INVENTORY=a b', 'INVENTORY: "a b" is not an inventory path'],
])('%s is an error that names file, line and key', (line, message) => {
  expect(() => parse(`# first\n${line}`)).toThrow(`a.conf:2: ${message}`);
});

test.each([
  ['WARNHIGH_temp1=1', 'WARNHIGH_temp1: unknown key, ignored'],
  ['WARNHI_temp2=1', 'WARNHI_temp2: ignored, as there is no LABEL_temp2'],
  ['LABEL_temp2=a', 'LABEL_temp2: temp1 has this label too'],
  ['LABEL_temperature2=b', 'LABEL_temperature2: no chip has such a channel'],
  ['WARNHI_temp1=9\nCRITHI_temp1=5', 'WARNHI_temp1: this is above CRITHI_temp1'],
  ['GPIO_temp1=4', 'GPIO_temp1: ignored: GPIO and GPIOCHIP go together'],
  ['INTERVAL=1000', 'INTERVAL: this is in microseconds'],
])('%j draws a warning', (lines, message) => {
  expect(parse(`LABEL_temp1=a\n${lines}`).warnings.map(String)).toEqual([
    expect.stringContaining(`a.conf:2: ${message}`),
  ]);
});

test('MODE moves the label and thresholds, but not the gain', () => {
  const { value } = parse(`MODE_temp1=label\nGAIN_temp1=2\nREMOVERCS=5\nREMOVERCS_temp1=6
    LABEL_temp1=wrong\nLABEL_temp34=core0\nWARNHI_temp34=80000\nGAIN_temp34=9`);

  expect(settingsOf(value, parseChannel('temp1'), '34')).toEqual({
    MODE: 'label',
    GAIN: 2,
    REMOVERCS: [5, 6],
    LABEL: 'core0',
    WARNHI: 80000,
  });
});

test('any file is read or refused', () => {
  const key = fc.constantFrom(
    ...Object.keys({ ...CHANNEL_KEYS, ...DEVICE_KEYS }),
    '__proto__',
    'constructor',
  );
  const channel = fc.constantFrom('', '_temp1', '_in0', '_fan', '_temp__proto__');
  const value = fc.oneof(fc.string(), fc.double().map(String), fc.nat().map(String));
  const line = fc.tuple(key, channel, value).map(([name, id, text]) => `${name}${id}=${text}`);
  const file = fc.oneof(
    fc.array(line, { maxLength: 3 }).map((lines) => lines.join('\n')),
    fc.uint8Array(),
  );

  fc.assert(
    fc.property(file, (content) => {
      try {
        expect(Object.keys(parse(Buffer.from(content)).value)).toEqual(['device', 'channels']);
      } catch (error) {
        if (!(error instanceof ConfigError)) throw error;
      }
    }),
    cases(2000),
  );
});
