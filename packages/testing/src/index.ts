export * from './bmc.ts';
export * from './bus.ts';
export * from './cases.ts';
export * from './checks.ts';
export { defer, type FileTree, tempDir, writeFiles } from './cleanup.ts';
export * from './clock.ts';
export * from './large-board.ts';
export * from './processes.ts';
export * from './rig.ts';
