// A location says where a file is: `/path` on the device whose config named it, `sda2:/path`,
// `UUID=…:/path` or `LABEL=…:/path` on another, or a URL.

import { posix } from 'node:path';

export const isUrl = (location: string): boolean => /^[a-z][a-z\d+.-]+:\/\//i.test(location);

export function splitLocation(location: string): { device?: string; path: string } {
  const [, device, path = location] = /^(?:\/dev\/)?([^/:]+):(\/.*)$/s.exec(location) ?? [];
  return { device, path: posix.resolve('/', path) };
}

/** The location that `written` means in a config whose relative paths start from `folder`. */
export function resolveLocation(written: string, folder = '/'): string {
  if (isUrl(written)) return written;

  const { device, path } = splitLocation(written);
  return device ? `${device}:${path}` : posix.resolve(folder, written);
}
