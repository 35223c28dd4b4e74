import { effect } from '@preact/signals';
import { Monitor, Moon, Sun } from 'lucide-preact';
import type { VNode } from 'preact';
import { stored } from '../stored.ts';

const THEMES = [
  { scheme: undefined, label: "The system's theme", icon: Monitor },
  { scheme: 'light', label: 'Light theme', icon: Sun },
  { scheme: 'dark', label: 'Dark theme', icon: Moon },
];

const chosen = stored<string>('theme');

effect(() => {
  document.documentElement.style.colorScheme = chosen.value ?? '';
});

export const ThemeChoice = (): VNode => (
  <div class="segments">
    {THEMES.map(({ scheme, label, icon: Icon }) => (
      <button
        key={label}
        type="button"
        title={label}
        aria-label={label}
        aria-pressed={chosen.value === scheme}
        onClick={() => {
          chosen.value = scheme;
        }}
      >
        <Icon />
      </button>
    ))}
  </div>
);
