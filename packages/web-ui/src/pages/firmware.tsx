import { Microchip, RotateCw, Trash2 } from 'lucide-preact';
import type { ComponentChildren, VNode } from 'preact';
import { act, LiveCollection, patch, remove, useLive } from '../redfish/live.ts';
import type { Image } from '../redfish/types.ts';
import { MANAGER, UPDATE_SERVICE } from '../redfish/uris.ts';
import { Action } from '../widgets/action.tsx';
import { Card, Empty, Pending } from '../widgets/layout.tsx';
import { Badge, Notice } from '../widgets/status.tsx';
import { UploadCard } from './firmware-upload.tsx';

const inventory = new LiveCollection<Image>(`${UPDATE_SERVICE}/FirmwareInventory`);

/** After every image that is in the flash. */
const NO_PRIORITY = 256;

const STAGED: Record<string, string> = {
  Active: 'In the other slot',
  NotReady: 'Being checked',
  Ready: 'Uploaded, not installed',
};

const factsOf = (image: Image): Image['Oem']['Pilotlight'] => image.Oem.Pilotlight;
const priorityOf = (image: Image): number => factsOf(image).Priority ?? NO_PRIORITY;

function placeOf(image: Image): string {
  const { Running, Activation, ProgressPercent = 0, FailureReason } = factsOf(image);
  if (Running) return 'In the running slot';
  if (Activation === 'Activating') return `Being written, ${ProgressPercent}%`;
  return FailureReason ?? STAGED[Activation ?? 'Ready'] ?? '';
}

function Slot({ image, bootsNext }: { image: Image; bootsNext: boolean }): VNode {
  const { '@odata.id': uri, Version } = image;
  const { Running, Activation } = factsOf(image);

  return (
    <li class="row slot">
      <div class="grow">
        <p class="buttons">
          <strong>{Version}</strong>
          {Running && <Badge tone="OK">Running</Badge>}
          {bootsNext && <Badge tone="Info">Boots next</Badge>}
          {/Failed|Invalid/.test(Activation ?? '') && <Badge tone="Critical">{Activation}</Badge>}
        </p>
        <small>{placeOf(image)}</small>
      </div>
      {Activation === 'Active' && !bootsNext && (
        <Action
          needs="Administrator"
          aria-label={`Switch to ${Version}`}
          run={() => patch(uri, { Oem: { Pilotlight: { Priority: 0 } } })}
          done={`${Version} will boot next.`}
        >
          Switch
        </Action>
      )}
      {!Running && Activation !== 'Activating' && (
        <Action
          needs="Administrator"
          class="quiet icon"
          aria-label={`Delete ${Version}`}
          ask={{
            title: `Delete ${Version}?`,
            consequence: 'To run this version again, you would have to upload it again.',
            verb: 'Delete',
          }}
          run={() => remove(uri)}
        >
          <Trash2 />
        </Action>
      )}
    </li>
  );
}

interface DeviceProps {
  title: string;
  images: Image[];
  /** When a version that is to boot next will run. */
  when: string;
  aside?: ComponentChildren;
}

function Device({ title, images, when, aside }: DeviceProps): VNode {
  const next = images
    .filter((image) => factsOf(image).Activation === 'Active')
    .sort((a, b) => priorityOf(a) - priorityOf(b))[0];
  const runningFirst = images.toSorted((a, b) => +factsOf(b).Running - +factsOf(a).Running);

  return (
    <Card title={title} aside={aside}>
      {images.length === 0 && <Empty icon={Microchip}>No version is known.</Empty>}
      <ul class="list">
        {runningFirst.map((image) => (
          <Slot key={image.Id} image={image} bootsNext={image === next} />
        ))}
      </ul>
      {next && !factsOf(next).Running && (
        <Notice>
          {next.Version} will run {when}.
        </Notice>
      )}
    </Card>
  );
}

const Reboot = (): VNode => (
  <Action
    needs="Administrator"
    ask={{
      title: 'Reboot the BMC?',
      consequence: 'Everybody is logged out until it is back. The host keeps running.',
      verb: 'Reboot',
    }}
    run={() => act(MANAGER, 'Manager.Reset', { ResetType: 'GracefulRestart' })}
    done="A reboot of the BMC was requested."
  >
    <RotateCw /> Reboot BMC
  </Action>
);

export function FirmwarePage(): VNode {
  const images = useLive(inventory);
  const isForHost = (image: Image): boolean => factsOf(image).Purpose === 'Host';

  return (
    <>
      {images ? (
        <div class="columns">
          <Device
            title="BMC"
            images={images.filter((image) => !isForHost(image))}
            when="once the BMC has rebooted"
            aside={<Reboot />}
          />
          <Device
            title="Host"
            images={images.filter(isForHost)}
            when="once the host has been off"
          />
        </div>
      ) : (
        <Pending on={inventory} />
      )}
      <UploadCard />
    </>
  );
}
