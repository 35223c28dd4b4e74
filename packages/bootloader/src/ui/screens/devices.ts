import type { Device } from '../../loader/machine.ts';
import type { Phrase, Translate } from '../phrases.ts';

export const DEVICE_CLASS_NAMES = {
  disk: 'Disk',
  usb: 'USB',
  optical: 'CD/DVD',
  network: 'Network',
  any: 'Any device',
} as const satisfies Record<string, Phrase>;

export function deviceTitle(t: Translate, { type, name, label, uuid, mac }: Device): string {
  const detail = label ?? uuid ?? mac;
  return `${t(DEVICE_CLASS_NAMES[type])}: ${name}${detail ? ` / ${detail}` : ''}`;
}
