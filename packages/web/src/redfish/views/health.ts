import type { Health } from '../protocol/registries.ts';

export interface Status {
  State: string;
  Health?: Health;
}

export function worstOf(healths: readonly (Health | undefined)[]): Health {
  return (['Critical', 'Warning'] as const).find((health) => healths.includes(health)) ?? 'OK';
}
