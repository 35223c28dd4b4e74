import * as z from 'zod';

/** The last that a `Date` can hold. */
const LATEST_MS = 8.64e15;

/** A stored reading of `Clock.now`: only what every door can show passes for one. */
export const StoredTime = z.int().min(0).max(LATEST_MS);
