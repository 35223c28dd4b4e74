import { Disc3 } from 'lucide-preact';
import type { VNode } from 'preact';
import { formatBytes } from '../model/format.ts';
import { nextBootOf } from '../model/power.ts';
import { act, LiveCollection, patch, useLive } from '../redfish/live.ts';
import { system } from '../redfish/machine.ts';
import type { Drive } from '../redfish/types.ts';
import { SYSTEM } from '../redfish/uris.ts';
import { Action } from '../widgets/action.tsx';
import { type Answers, Check, Field, Form } from '../widgets/form.tsx';
import { Card, Empty, Facts, Pending } from '../widgets/layout.tsx';
import { Progress } from '../widgets/status.tsx';

const drives = new LiveCollection<Drive>(`${SYSTEM}/VirtualMedia`);

const BOOT_ONCE = { Boot: { BootSourceOverrideTarget: 'Cd', BootSourceOverrideEnabled: 'Once' } };

function Contents({ drive }: { drive: Drive }): VNode {
  const { SizeBytes: size, TransferredBytes: arrived, LastError } = drive.Oem.Pilotlight;
  const isLoading = drive.Status.State === 'Updating';
  const host = system.data.value;
  const eject = (): Promise<void> => act(drive['@odata.id'], 'VirtualMedia.EjectMedia');

  return (
    <Card title={drive.Name}>
      <div class="headline">
        <span class="emblem" data-tone={drive.Inserted || isLoading ? 'Info' : 'Unknown'}>
          <Disc3 />
        </span>
        <div class="grow" role="status">
          <strong>{drive.ImageName ?? 'Empty'}</strong>
          <p class="muted">
            {drive.Inserted ? 'Inserted, read-only' : 'The host sees no disc yet.'}
          </p>
        </div>
      </div>
      <Facts
        of={{
          Source: drive.Image,
          Size: drive.Inserted && formatBytes(size),
          'Next boot': host && nextBootOf(host),
          'Last failure': LastError,
        }}
      />
      {isLoading && (
        <Progress
          label="Fetching"
          fraction={size ? arrived / size : undefined}
          detail={formatBytes(arrived) + (size ? ` of ${formatBytes(size)}` : '')}
        />
      )}
      <div class="buttons">
        <Action
          needs="Operator"
          disabled={!drive.Inserted}
          run={() => patch(SYSTEM, BOOT_ONCE)}
          done="The host will boot from this disc once."
        >
          Boot from it next
        </Action>
        {isLoading ? (
          <Action needs="Operator" class="risky" run={eject}>
            Cancel
          </Action>
        ) : (
          <Action
            needs="Operator"
            class="risky"
            disabled={!drive.Inserted}
            ask={{
              title: 'Eject the disc?',
              consequence: 'An installation that is running from it will fail.',
              verb: 'Eject',
            }}
            run={eject}
          >
            Eject
          </Action>
        )}
      </div>
    </Card>
  );
}

function Insertion({ drive }: { drive: Drive }): VNode {
  async function insert({ url, user, password, verify }: Answers): Promise<void> {
    if (drive.Inserted) throw new Error('The drive holds a disc. Eject that first.');

    const uri = drive['@odata.id'];
    const VerifyCertificate = Boolean(verify);
    if (VerifyCertificate !== drive.VerifyCertificate) await patch(uri, { VerifyCertificate });
    await act(uri, 'VirtualMedia.InsertMedia', { Image: url, UserName: user, Password: password });
  }

  return (
    <Card title="Insert an image">
      <Form needs="Operator" verb="Insert" submit={insert} done="The image is inserted.">
        <Field
          name="url"
          label="Image URL"
          type="url"
          placeholder="https://example.com/install.iso"
          hint="An ISO over HTTP or HTTPS. The BMC fetches it, so the BMC must be able to reach it."
          required
        />
        <div class="pair">
          <Field name="user" label="User name" placeholder="Optional" />
          <Field
            name="password"
            label="Password"
            type="password"
            placeholder="Optional"
            autocomplete="new-password"
          />
        </div>
        <Check
          name="verify"
          label="Verify the server's certificate"
          value={drive.VerifyCertificate}
        />
      </Form>
    </Card>
  );
}

export function MediaPage(): VNode {
  const all = useLive(drives);
  if (!all) return <Pending on={drives} />;

  const [drive] = all;
  if (!drive) return <Empty icon={Disc3}>This BMC has no virtual drive now.</Empty>;
  return (
    <div class="columns ragged">
      <Contents drive={drive} />
      <Insertion drive={drive} />
    </div>
  );
}
