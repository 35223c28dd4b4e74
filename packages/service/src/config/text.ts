// What reads text and environment files. Unlike the index, it brings no YAML parser into memory.

export { type EnvEntry, parseEnvFile, readEnvFile } from './env-file.ts';
export { type Checked, ConfigError, ConfigIssue } from './issues.ts';
export { decodeText, MAX_CONFIG_BYTES, readTextFile } from './text-file.ts';
