// The login is a token and not a cookie: browsers share cookies between ports, and a rack of
// BMCs on one address would log each other out.

import { type Signal, signal } from '@preact/signals';
import { stored } from '../stored.ts';
import { ROLES, type Role } from './types.ts';

interface Session {
  token: string;
  uri: string;
  user: string;
  role: Role;
}

export const session: Signal<Session | undefined> = stored<Session>('session');

/** Whose session has just ended, and why, for the login page. */
export const ending: Signal<{ user: string; reason: string } | undefined> = signal();

export function endSession(reason: string): void {
  if (session.value) ending.value = { user: session.value.user, reason };
  session.value = undefined;
}

export const may = (role: Role): boolean =>
  session.value !== undefined && ROLES.indexOf(session.value.role) >= ROLES.indexOf(role);
