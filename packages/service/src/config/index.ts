export { ConfigFile, loadConfig } from './config-file.ts';
export * from './text.ts';
export type { KeyPath } from './yaml-lines.ts';
