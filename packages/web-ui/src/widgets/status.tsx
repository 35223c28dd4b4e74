// Health is always told by shape and words as well as by colour.

import { CircleCheck, CircleDashed, Info, OctagonAlert, TriangleAlert } from 'lucide-preact';
import type { ComponentChildren, VNode } from 'preact';
import type { Health } from '../redfish/types.ts';

export type Tone = Health | 'Info' | 'Unknown';

const ICONS = {
  OK: CircleCheck,
  Warning: TriangleAlert,
  Critical: OctagonAlert,
  Info,
  Unknown: CircleDashed,
};

export function HealthIcon({ health }: { health: Tone }): VNode {
  const Icon = ICONS[health];
  return <Icon class="toned" data-tone={health} role="img" aria-label={health} />;
}

interface Toned {
  tone?: Tone;
  children: ComponentChildren;
}

export const Badge = ({ tone = 'Unknown', children }: Toned): VNode => (
  <span class="badge" data-tone={tone}>
    {children}
  </span>
);

export const Notice = ({ tone = 'Info', children }: Toned): VNode => (
  <div class="notice" data-tone={tone} role={tone === 'Critical' ? 'alert' : 'status'}>
    <HealthIcon health={tone} />
    <p>{children}</p>
  </div>
);

interface ProgressProps {
  label: string;
  /** From 0 to 1, if it is known. */
  fraction: number | undefined;
  detail: string;
}

export const Progress = ({ label, fraction, detail }: ProgressProps): VNode => (
  <div class="progress">
    <span>{label}</span>
    <span class="muted">{detail}</span>
    {fraction === undefined ? (
      <progress key="unknown" aria-label={label} />
    ) : (
      <progress aria-label={label} value={fraction} />
    )}
  </div>
);
