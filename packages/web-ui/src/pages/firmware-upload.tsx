import { effect, signal, useSignal } from '@preact/signals';
import { Upload } from 'lucide-preact';
import type { VNode } from 'preact';
import { formatBytes } from '../model/format.ts';
import { explain, messageOf, upload } from '../redfish/client.ts';
import { Live, useLive } from '../redfish/live.ts';
import { session } from '../redfish/session.ts';
import type { Task, UpdateService } from '../redfish/types.ts';
import { UPDATE_SERVICE } from '../redfish/uris.ts';
import { obstacleTo } from '../widgets/action.tsx';
import { confirm } from '../widgets/dialog.tsx';
import { Card, Pending } from '../widgets/layout.tsx';
import { Notice, Progress } from '../widgets/status.tsx';

interface Update {
  file: File;
  sentBytes: number;
  task?: Live<Task>;
  failure?: string;
}

const service = new Live<UpdateService>(UPDATE_SERVICE);

/** Kept outside the page, as an update goes on while its user looks at another. */
const update = signal<Update>();

// A task does not outlive a reboot of the BMC, and neither does a session.
effect(() => {
  if (!session.value) update.value = undefined;
});

// Closing the tab would cut an upload short.
addEventListener('beforeunload', (event) => {
  if (update.value && !update.value.task && !update.value.failure) event.preventDefault();
});

async function install(file: File, settings: UpdateService): Promise<void> {
  if (file.size > settings.MaxImageSizeBytes) {
    const limit = formatBytes(settings.MaxImageSizeBytes);
    update.value = { file, sentBytes: 0, failure: `An archive may be ${limit} at most.` };
    return;
  }

  const restarts = settings.HttpPushUriOptions?.HttpPushUriApplyTime.ApplyTime === 'Immediate';
  const then = restarts
    ? 'The BMC or the host then restarts at once.'
    : 'Nothing restarts until you say so.';
  const consequence = `It replaces the version in the slot that is not running. ${then}`;
  if (!(await confirm({ title: `Install ${file.name}?`, consequence, verb: 'Install' }))) return;

  update.value = { file, sentBytes: 0 };
  try {
    const task = await upload<Task>(settings.HttpPushUri, file, (sentBytes) => {
      update.value = { file, sentBytes };
    });
    update.value = { file, sentBytes: file.size, task: new Live(task['@odata.id']) };
  } catch (error) {
    update.value = { file, sentBytes: 0, failure: messageOf(error) };
  }
}

const Failure = ({ file, reason }: { file: File; reason: string }): VNode => (
  <Notice tone="Critical">
    <strong>The update with {file.name} failed.</strong> {reason}
  </Notice>
);

function Activation({ file, live }: { file: File; live: Live<Task> }): VNode {
  const task = useLive(live);
  if (live.error.value) return <Pending on={live} />;

  if (task?.TaskState === 'Exception') {
    const causes = task.Messages.filter(({ MessageId }) => !MessageId.startsWith('TaskEvent.'));
    return <Failure file={file} reason={explain(causes)} />;
  }
  const percent = task?.PercentComplete ?? 0;
  return (
    <>
      <Progress label="Activation" fraction={percent / 100} detail={`${percent}%`} />
      {task?.TaskState === 'Completed' && <Notice tone="OK">{file.name} is installed.</Notice>}
    </>
  );
}

function UpdateProgress({ file, sentBytes, task, failure }: Update): VNode {
  if (failure) return <Failure file={file} reason={failure} />;

  const detail = `${formatBytes(sentBytes)} of ${formatBytes(file.size)}`;
  return (
    <>
      <Progress
        label={`Upload of ${file.name}`}
        fraction={sentBytes / (file.size || 1)}
        detail={detail}
      />
      {task && <Activation file={file} live={task} />}
      {!task && sentBytes >= file.size && (
        <Progress label="Activation" fraction={undefined} detail="Checking the archive" />
      )}
    </>
  );
}

export function UploadCard(): VNode {
  const settings = useLive(service);
  const isHovered = useSignal(false);
  const current = update.value;

  const isBusy = current?.task
    ? current.task.data.value?.TaskState === 'Running'
    : current && !current.failure;
  const obstacle = obstacleTo('Administrator') ?? (isBusy ? 'An update is under way.' : undefined);

  function take(file: File | undefined): void {
    if (file && settings && !obstacle) void install(file, settings);
  }

  function onDrag(event: DragEvent): void {
    // Otherwise the browser would leave the console to show the file.
    event.preventDefault();
    isHovered.value = event.type === 'dragover' && !obstacle;
    if (event.type === 'drop') take(event.dataTransfer?.files[0]);
  }

  return (
    <Card title="Update">
      {settings ? (
        <label
          class="drop"
          data-hovered={isHovered.value}
          onDragOver={onDrag}
          onDragLeave={onDrag}
          onDrop={onDrag}
        >
          <Upload />
          <strong>Drop a firmware archive here, or choose one</strong>
          <span class="muted">
            {obstacle ??
              `A tar file for the BMC or the host, of up to ${formatBytes(settings.MaxImageSizeBytes)}`}
          </span>
          <input
            type="file"
            class="unseen"
            disabled={Boolean(obstacle)}
            onChange={({ currentTarget }) => {
              take(currentTarget.files?.[0]);
              currentTarget.value = '';
            }}
          />
        </label>
      ) : (
        <Pending on={service} />
      )}
      {current && <UpdateProgress {...current} />}
    </Card>
  );
}
