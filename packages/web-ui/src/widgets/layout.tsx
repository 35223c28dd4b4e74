import type { Signal } from '@preact/signals';
import { type LucideIcon, Search } from 'lucide-preact';
import type { ComponentChildren, VNode } from 'preact';
import type { Live } from '../redfish/live.ts';
import { Notice } from './status.tsx';

interface CardProps {
  title: ComponentChildren;
  /** Beside the title. */
  aside?: ComponentChildren;
  class?: string;
  children: ComponentChildren;
}

export const Card = ({ title, aside, class: name = '', children }: CardProps): VNode => (
  <section class={`card ${name}`}>
    <header>
      <h2>{title}</h2>
      {aside}
    </header>
    {children}
  </section>
);

/** Names and values. One without a value is left out. */
export const Facts = ({ of }: { of: Record<string, ComponentChildren> }): VNode => (
  <dl class="facts">
    {Object.entries(of)
      .filter(([, value]) => value)
      .map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
  </dl>
);

interface EmptyProps {
  icon: LucideIcon;
  children: ComponentChildren;
}

export const Empty = ({ icon: Icon, children }: EmptyProps): VNode => (
  <div class="empty">
    <Icon />
    <p>{children}</p>
  </div>
);

/** Stands in for a resource that has not been read, or cannot be. */
export const Pending = ({ on }: { on: Live<unknown> }): VNode =>
  on.error.value ? (
    <Notice tone="Warning">{on.error.value} The console keeps trying.</Notice>
  ) : (
    <div class="skeleton" role="status" aria-label="Loading" />
  );

export const SearchBox = ({ label, text }: { label: string; text: Signal<string> }): VNode => (
  <label class="search">
    <Search />
    <input
      type="search"
      aria-label={label}
      placeholder={label}
      value={text.value}
      onInput={({ currentTarget }) => {
        text.value = currentTarget.value;
      }}
    />
  </label>
);

interface FilterProps {
  label: string;
  choice: Signal<string>;
  /** Pairs of a value and its words. */
  options: [string, string][];
}

export const Filter = ({ label, choice, options }: FilterProps): VNode => (
  <select
    aria-label={label}
    value={choice.value}
    onChange={({ currentTarget }) => {
      choice.value = currentTarget.value;
    }}
  >
    {options.map(([value, text]) => (
      <option key={value} value={value}>
        {text}
      </option>
    ))}
  </select>
);
