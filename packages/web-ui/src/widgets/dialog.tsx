import { signal } from '@preact/signals';
import { X } from 'lucide-preact';
import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useId, useLayoutEffect, useRef } from 'preact/hooks';

interface DialogProps {
  title: string;
  class?: string;
  onClose(): void;
  children: ComponentChildren;
}

/** Open for as long as it is drawn. The browser keeps the focus inside, and gives it back. */
export function Dialog({ title, class: name, onClose, children }: DialogProps): VNode {
  const element = useRef<HTMLDialogElement>(null);
  const titleId = useId();

  useLayoutEffect(() => {
    const dialog = element.current;
    dialog?.showModal();
    return () => dialog?.close();
  }, []);

  return (
    <dialog ref={element} class={name} aria-labelledby={titleId} onClose={onClose}>
      <h2 id={titleId}>{title}</h2>
      {children}
      <button type="button" class="quiet icon close" aria-label="Close" onClick={onClose}>
        <X />
      </button>
    </dialog>
  );
}

export interface Question {
  title: string;
  /** What will be lost. */
  consequence: string;
  verb: string;
}

const asked = signal<Question & { answer(isYes: boolean): void }>();

export const confirm = (question: Question): Promise<boolean> =>
  new Promise((resolve) => {
    asked.value?.answer(false);
    asked.value = {
      ...question,
      answer(isYes) {
        asked.value = undefined;
        resolve(isYes);
      },
    };
  });

export function Confirmation(): VNode | null {
  // A question does not outlive the login under which it was asked.
  useEffect(() => () => asked.value?.answer(false), []);
  if (!asked.value) return null;
  const { title, consequence, verb, answer } = asked.value;

  // Cancel comes first and so has the focus: a second Enter destroys nothing.
  return (
    <Dialog title={title} onClose={() => answer(false)}>
      <p class="muted">{consequence}</p>
      <div class="buttons end">
        <button type="button" onClick={() => answer(false)}>
          Cancel
        </button>
        <button type="button" class="danger" onClick={() => answer(true)}>
          {verb}
        </button>
      </div>
    </Dialog>
  );
}
