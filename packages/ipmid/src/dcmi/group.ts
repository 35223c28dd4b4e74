import { NetFn } from '@pilotlight/ipmi';

/** What every command of DCMI 1.5 shares. */
export const DCMI = { netFn: NetFn.Group, group: 0xdc } as const;
