import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { logIn } from '../redfish/client.ts';
import { ending } from '../redfish/session.ts';
import { Field, Form } from '../widgets/form.tsx';
import { Notice } from '../widgets/status.tsx';

export function Login(): VNode {
  const page = useRef<HTMLElement>(null);
  const { user, reason } = ending.value ?? {};

  useLayoutEffect(() => {
    document.title = 'Log in · Pilotlight';
    page.current?.querySelectorAll('input')[user ? 1 : 0]?.focus();
  }, [user]);

  return (
    <main ref={page} class="login">
      <img src="/icon.svg" alt="" width="56" height="56" />
      <h1>Pilotlight</h1>
      <p class="muted">The management controller at {location.host}</p>
      <div class="card">
        {reason && <Notice>{reason}</Notice>}
        <Form verb="Log in" submit={({ name = '', password = '' }) => logIn(name.trim(), password)}>
          <Field name="name" label="User name" value={user} autocomplete="username" required />
          <Field
            name="password"
            label="Password"
            type="password"
            autocomplete="current-password"
            required
          />
        </Form>
      </div>
    </main>
  );
}
