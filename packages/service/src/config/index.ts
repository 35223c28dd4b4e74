export { ConfigFile, loadConfig } from './config-file.ts';
export { type EnvEntry, parseEnvFile, readEnvFile } from './env-file.ts';
export { type Checked, ConfigError, ConfigIssue } from './issues.ts';
export { decodeText, MAX_CONFIG_BYTES, readTextFile } from './text-file.ts';
export type { KeyPath } from './yaml-lines.ts';
