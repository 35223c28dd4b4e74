import { useSignal } from '@preact/signals';
import type { ButtonHTMLAttributes, VNode } from 'preact';
import { messageOf } from '../redfish/client.ts';
import { may } from '../redfish/session.ts';
import { connection } from '../redfish/stream.ts';
import type { Role } from '../redfish/types.ts';
import { confirm, type Question } from './dialog.tsx';
import { toast } from './toasts.tsx';

/** Why a control that needs a role cannot be used now. */
export function obstacleTo(role: Role): string | undefined {
  if (!may(role)) return `This needs the ${role} role.`;
  return connection.value.state === 'lost' ? 'The BMC is unreachable.' : undefined;
}

interface ActionProps extends Pick<ButtonHTMLAttributes, 'class' | 'children' | 'aria-label'> {
  needs: Role;
  run(): unknown;
  ask?: Question | undefined;
  /** Said once it has been done. */
  done?: string;
  disabled?: boolean;
  /** Makes it a switch. */
  isOn?: boolean;
}

/** A button that changes something on the BMC. */
export function Action({ needs, run, ask, done, disabled, isOn, ...rest }: ActionProps): VNode {
  const isBusy = useSignal(false);
  const obstacle = obstacleTo(needs);

  async function perform(): Promise<void> {
    if (isBusy.value || (ask && !(await confirm(ask)))) return;
    isBusy.value = true;
    try {
      await run();
      if (done) toast(done);
    } catch (error) {
      toast(messageOf(error), { isError: true });
    }
    isBusy.value = false;
  }

  return (
    <button
      type="button"
      {...rest}
      {...(isOn !== undefined && { role: 'switch', class: 'switch', 'aria-checked': isOn })}
      title={obstacle ?? rest['aria-label']}
      disabled={disabled || obstacle !== undefined}
      aria-busy={isBusy.value}
      onClick={perform}
    />
  );
}
