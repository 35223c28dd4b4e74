import { useSignal } from '@preact/signals';
import { Pencil, Plus, Trash2 } from 'lucide-preact';
import type { VNode } from 'preact';
import { act, create, Live, LiveCollection, patch, remove, useLive } from '../redfish/live.ts';
import { ending, may, session } from '../redfish/session.ts';
import type { Account, Role } from '../redfish/types.ts';
import { ACCOUNT_SERVICE, ACCOUNTS } from '../redfish/uris.ts';
import { Action } from '../widgets/action.tsx';
import { Dialog } from '../widgets/dialog.tsx';
import { type Answers, Check, Choice, changesTo, Field, Form } from '../widgets/form.tsx';
import { Card, Pending } from '../widgets/layout.tsx';
import { Badge } from '../widgets/status.tsx';

const accounts = new LiveCollection<Account>(ACCOUNTS);
const policy = new Live<{ MinPasswordLength: number }>(ACCOUNT_SERVICE);

const ROLE_CHOICES: Record<Role, string> = {
  ReadOnly: 'ReadOnly: may only look',
  Operator: 'Operator: runs the host',
  Administrator: 'Administrator: may do anything',
};

/** In the order in which the BMC lists them. */
const TYPES: Record<string, string> = {
  Redfish: 'Web and Redfish',
  IPMI: 'IPMI',
  HostConsole: 'Serial console',
};

const NEW_ACCOUNT = { RoleId: 'ReadOnly', Enabled: true, AccountTypes: Object.keys(TYPES) };

function NewPassword({ required }: { required: boolean }): VNode {
  const length = useLive(policy)?.MinPasswordLength;
  const hint = [
    length && `At least ${length} characters.`,
    !required && 'Empty keeps the old one.',
  ];
  const common = { type: 'password', autocomplete: 'new-password', required } as const;

  return (
    <div class="pair">
      <Field
        name="password"
        label="New password"
        hint={hint.filter(Boolean).join(' ')}
        {...common}
      />
      <Field name="again" label="Repeat it" {...common} />
    </div>
  );
}

function passwordIn({ password, again }: Answers): string | undefined {
  if (password !== again) throw new Error('The two passwords differ. Type them again.');
  return password || undefined;
}

function Editor({ account, onClose }: { account?: Account; onClose(): void }): VNode {
  const { RoleId, Enabled, AccountTypes } = account ?? NEW_ACCOUNT;

  async function save(answers: Answers): Promise<void> {
    const wanted = {
      Password: passwordIn(answers),
      RoleId: answers.role,
      Enabled: Boolean(answers.enabled),
      AccountTypes: Object.keys(TYPES).filter((type) => answers[type]),
    };
    const changes = changesTo(account ?? {}, wanted);

    if (!account) await create(ACCOUNTS, { UserName: answers.name?.trim(), ...wanted });
    else if (Object.keys(changes).length > 0) await patch(account['@odata.id'], changes);
    onClose();
  }

  return (
    <Dialog title={account ? `Edit ${account.UserName}` : 'Add an account'} onClose={onClose}>
      <Form needs="Administrator" verb="Save account" submit={save} done="The account is saved.">
        {!account && <Field name="name" label="User name" required />}
        <Choice name="role" label="Role" value={RoleId} options={ROLE_CHOICES} />
        <NewPassword required={!account} />
        <fieldset class="checks">
          <legend>May use</legend>
          {Object.entries(TYPES).map(([type, label]) => (
            <Check key={type} name={type} label={label} value={AccountTypes.includes(type)} />
          ))}
        </fieldset>
        <Check name="enabled" label="Enabled" value={Enabled} />
      </Form>
    </Dialog>
  );
}

function Row({ account, onEdit }: { account: Account; onEdit(): void }): VNode {
  const { '@odata.id': uri, UserName: name, RoleId, Enabled, Locked, AccountTypes } = account;

  return (
    <li class="row">
      <span class="avatar wide-only" aria-hidden="true">
        {name[0]}
      </span>
      <div class="grow">
        <p class="buttons">
          <strong>{name}</strong>
          {name === session.value?.user && <Badge tone="Info">You</Badge>}
          {!Enabled && <Badge>Disabled</Badge>}
          {Locked && <Badge tone="Warning">Locked</Badge>}
        </p>
        <small>{[RoleId, ...AccountTypes.map((type) => TYPES[type])].join(' · ')}</small>
      </div>
      {Locked && (
        <Action needs="Administrator" run={() => patch(uri, { Locked: false })}>
          Unlock
        </Action>
      )}
      <Action needs="Administrator" class="quiet icon" aria-label={`Edit ${name}`} run={onEdit}>
        <Pencil />
      </Action>
      <Action
        needs="Administrator"
        class="quiet icon"
        aria-label={`Delete ${name}`}
        ask={{
          title: `Delete ${name}?`,
          consequence: 'Its sessions end now, and scripts that log in with it will fail.',
          verb: 'Delete',
        }}
        run={() => remove(uri)}
      >
        <Trash2 />
      </Action>
    </li>
  );
}

async function changeOwnPassword(answers: Answers): Promise<void> {
  const user = session.value?.user ?? '';
  await act(`${ACCOUNTS}/${user}`, 'ManagerAccount.ChangePassword', {
    NewPassword: passwordIn(answers),
    SessionAccountPassword: answers.current,
  });

  // The BMC has ended the session, and the stream may have noticed that first.
  ending.value = { user, reason: 'Your password has been changed. Log in with the new one.' };
  session.value = undefined;
}

export function AccountsPage(): VNode {
  const all = useLive(accounts);
  const editing = useSignal<{ account?: Account }>();
  const edit = (what?: { account?: Account }) => (): void => {
    editing.value = what;
  };

  const add = (
    <Action needs="Administrator" run={edit({})}>
      <Plus /> Add account
    </Action>
  );

  return (
    <div class="columns ragged">
      <Card title="Accounts" aside={add}>
        {!all && <Pending on={accounts} />}
        <ul class="list">
          {all?.map((account) => (
            <Row key={account.Id} account={account} onEdit={edit({ account })} />
          ))}
        </ul>
        <small>
          {may('Administrator')
            ? 'The same accounts serve this console, Redfish, REST and IPMI.'
            : 'Only an administrator sees the other accounts.'}
        </small>
      </Card>
      <Card title="Your password">
        <Form needs="ReadOnly" verb="Change password" submit={changeOwnPassword}>
          {/* For password managers. */}
          <input hidden readOnly autocomplete="username" value={session.value?.user} />
          <Field
            name="current"
            label="Current password"
            type="password"
            autocomplete="current-password"
            required
          />
          <NewPassword required />
        </Form>
      </Card>
      {editing.value && <Editor {...editing.value} onClose={edit()} />}
    </div>
  );
}
