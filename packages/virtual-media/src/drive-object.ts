import { type Bus, implement, type Served, type Values } from '@pilotlight/bus';
import { CD_DRIVE_PATH, LocalMedia, VirtualMedia } from '@pilotlight/interfaces/virtual-media';
import type { Drive } from './drive.ts';
import { imageName, localSource, remoteSource } from './source.ts';

type DriveValues = Values<typeof VirtualMedia>;

function valuesOf({ status }: Drive): DriveValues {
  return {
    State: status.state,
    Image: status.image,
    ImageName: imageName(status.image),
    Size: BigInt(status.size),
    Transferred: BigInt(status.transferred),
    LastError: status.lastError,
  };
}

/** The drive on the bus. Every read looks at the hardware, as the host can eject unannounced. */
export class DriveObject {
  readonly #served: Served<typeof VirtualMedia>;
  #signalled: DriveValues;

  constructor(
    bus: Bus,
    private readonly drive: Drive,
  ) {
    const live =
      <Name extends keyof DriveValues>(name: Name) =>
      (): DriveValues[Name] => {
        drive.notice();
        return valuesOf(drive)[name];
      };

    this.#signalled = valuesOf(drive);
    this.#served = implement(VirtualMedia, {
      values: {
        State: live('State'),
        Image: live('Image'),
        ImageName: live('ImageName'),
        Size: live('Size'),
        Transferred: live('Transferred'),
        LastError: live('LastError'),
      },
      methods: {
        Insert: (request) => drive.insert(remoteSource(request)),
        Eject: () => drive.eject(),
      },
    });
    const local = implement(LocalMedia, {
      methods: { InsertFile: ({ path, feed }) => drive.insert(localSource(path, feed)) },
    });
    bus.add(CD_DRIVE_PATH, this.#served, local);
  }

  publish(): void {
    const values = valuesOf(this.drive);
    const changed = Object.entries(values).filter(
      ([name, value]) => this.#signalled[name as keyof DriveValues] !== value,
    );
    this.#signalled = values;
    this.#served.update(Object.fromEntries(changed));
  }
}
