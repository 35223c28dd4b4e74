import { signal } from '@preact/signals';
import { X } from 'lucide-preact';
import type { VNode } from 'preact';
import { HealthIcon } from './status.tsx';

const SHOWN_MS = 4000;
const MAX_TOASTS = 3;

interface Toast {
  id: number;
  text: string;
  isError: boolean;
}

const toasts = signal<Toast[]>([]);
let lastId = 0;

function dismiss(id: number): void {
  toasts.value = toasts.value.filter((other) => other.id !== id);
}

/** An error stays until it is dismissed. */
export function toast(text: string, { isError = false } = {}): void {
  const id = ++lastId;
  toasts.value = [...toasts.value, { id, text, isError }].slice(-MAX_TOASTS);
  if (!isError) setTimeout(() => dismiss(id), SHOWN_MS);
}

export const Toasts = (): VNode => (
  <section class="toasts" aria-label="Notifications" aria-live="polite">
    {toasts.value.map(({ id, text, isError }) => (
      <div key={id} class="toast">
        <HealthIcon health={isError ? 'Critical' : 'OK'} />
        <p>{text}</p>
        <button type="button" class="quiet icon" aria-label="Dismiss" onClick={() => dismiss(id)}>
          <X />
        </button>
      </div>
    ))}
  </section>
);
