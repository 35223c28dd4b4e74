// Forms keep their own text while it is typed. Give one a `key` made of the BMC's values, and it
// starts afresh when those change.

import { useSignal } from '@preact/signals';
import type { ComponentChildren, TargetedSubmitEvent, VNode } from 'preact';
import { useId } from 'preact/hooks';
import { messageOf } from '../redfish/client.ts';
import type { Role } from '../redfish/types.ts';
import { obstacleTo } from './action.tsx';
import { confirm, type Question } from './dialog.tsx';
import { Notice } from './status.tsx';
import { toast } from './toasts.tsx';

/** By field name. A box that is not ticked is absent. */
export type Answers = Partial<Record<string, string>>;

interface FormProps {
  needs?: Role;
  verb: string;
  submit(answers: Answers): Promise<unknown>;
  ask?: Question;
  done?: string;
  children: ComponentChildren;
}

export function Form({ needs, verb, submit, ask, done, children }: FormProps): VNode {
  const isBusy = useSignal(false);
  const failure = useSignal<string>();
  const obstacle = needs && obstacleTo(needs);

  async function onSubmit(event: TargetedSubmitEvent<HTMLFormElement>): Promise<void> {
    event.preventDefault();
    const answers = Object.fromEntries(new FormData(event.currentTarget)) as Answers;
    if (isBusy.value || (ask && !(await confirm(ask)))) return;

    isBusy.value = true;
    failure.value = undefined;
    try {
      await submit(answers);
      if (done) toast(done);
    } catch (error) {
      failure.value = messageOf(error);
    }
    isBusy.value = false;
  }

  return (
    <form onSubmit={onSubmit}>
      <fieldset class="stack" disabled={Boolean(obstacle)}>
        {children}
        {failure.value && <Notice tone="Critical">{failure.value}</Notice>}
        <div class="buttons">
          <button type="submit" class="primary" aria-busy={isBusy.value}>
            {verb}
          </button>
          {obstacle && <span class="muted">{obstacle}</span>}
        </div>
      </fieldset>
    </form>
  );
}

interface Named {
  name: string;
  label: string;
  hint?: string | undefined;
}

interface FieldProps extends Named {
  value?: string | number | undefined;
  type?: 'text' | 'password' | 'number' | 'url';
  required?: boolean;
  autofocus?: boolean;
  autocomplete?: string;
  placeholder?: string;
}

export function Field({ label, hint, value = '', type = 'text', ...rest }: FieldProps): VNode {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <input
        id={id}
        type={type as 'text'}
        step={type === 'number' ? 'any' : undefined}
        defaultValue={String(value)}
        autocomplete="off"
        autocapitalize="none"
        spellcheck={false}
        aria-describedby={hint && `${id}-hint`}
        {...rest}
      />
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}

interface ChoiceProps extends Named {
  value: string;
  options: Record<string, string>;
}

export function Choice({ name, label, value, options }: ChoiceProps): VNode {
  const id = useId();
  // A value that was set by other means is shown, rather than passed off as the first choice.
  const all = value in options ? options : { ...options, [value]: value };

  return (
    <div class="field">
      <label for={id}>{label}</label>
      <select id={id} name={name}>
        {Object.entries(all).map(([option, text]) => (
          <option key={option} value={option} selected={option === value}>
            {text}
          </option>
        ))}
      </select>
    </div>
  );
}

export const Check = ({ name, label, hint, value }: Named & { value: boolean }): VNode => (
  <label class="check">
    <input type="checkbox" name={name} defaultChecked={value} />
    <span>
      {label}
      {hint && <small>{hint}</small>}
    </span>
  </label>
);

/** The properties that differ, so that a form overwrites nothing that its user left alone. */
export const changesTo = (before: object, wanted: object): object =>
  Object.fromEntries(
    Object.entries(wanted).filter(
      ([name, value]) =>
        value !== undefined && JSON.stringify(value) !== JSON.stringify(Reflect.get(before, name)),
    ),
  );
