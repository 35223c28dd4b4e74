export const bytesOf = (text: string) => Buffer.from(text.replaceAll(/\s/g, ''), 'hex');

export const hexOf = (data: Iterable<number>) =>
  [...data].map((byte) => byte.toString(16).padStart(2, '0')).join(' ');
