export * from './codec.ts';
export * from './command.ts';
export * from './protocol.ts';
