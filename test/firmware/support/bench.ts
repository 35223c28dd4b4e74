import { randomUUID } from 'node:crypto';
import { copyFileSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { leafOf, unlessAbsent } from '@pilotlight/bus';
import imageManager from '@pilotlight/image-manager';
import { Association } from '@pilotlight/interfaces/association';
import { Delete } from '@pilotlight/interfaces/common';
import { LOGGING_PATH, LOGGING_SERVICE, LoggingCreate } from '@pilotlight/interfaces/logging';
import {
  Activation,
  ActivationFailure,
  ADD_TIMEOUT_MS,
  IMAGES_FOLDER,
  ImageAdd,
  RedundancyPriority,
  SOFTWARE_PATH,
  SoftwareVersion,
  UPLOADS_FOLDER,
  versionPath,
} from '@pilotlight/interfaces/software';
import { BMC_PATH, Bmc, CHASSIS_PATH, Chassis } from '@pilotlight/interfaces/state';
import { VIRTUAL_BMC_PATH, VirtualBmc } from '@pilotlight/interfaces/virtual-bmc';
import itemUpdater from '@pilotlight/item-updater';
import { Rig, waitUntil } from '@pilotlight/testing';
import virtualBoard from '@pilotlight/virtual-board';

export const LAYOUT = `
host:
  slots: { a: /dev/flash/host-a, b: /dev/flash/host-b }
  environment: /dev/flash/host-env
simulation: { machine: bench }
bmc:
  slots: { a: /dev/flash/bmc-a, b: /dev/flash/bmc-b }
  environment: /dev/flash/bmc-env
`;

/** What a D-Bus client does with versions, on a rig or on a whole BMC. */
export class Software {
  constructor(readonly machine) {}

  onMachine = (path) => join(this.machine.site.root, path);
  at = (id, declared) => this.machine.mapper.client(declared, versionPath(id));
  root = (declared) => this.machine.mapper.client(declared, SOFTWARE_PATH);
  slot = (name) => readFileSync(this.onMachine(`/dev/flash/${name}`));

  state = (id) => unlessAbsent(this.at(id, Activation).get('Activation'));
  failure = (id) => this.at(id, ActivationFailure).getAll();
  priority = (id) => this.at(id, RedundancyPriority).get('Priority');
  request = (id, what = 'Active') => this.at(id, Activation).set('RequestedActivation', what);
  delete = (id) => this.at(id, Delete).call('Delete');

  /** All that is in the staging area, at any depth. */
  staged = () =>
    readdirSync(this.onMachine(IMAGES_FOLDER), { recursive: true })
      .filter((name) => name !== 'uploads')
      .sort();

  add(archive) {
    const FileName = randomUUID();
    copyFileSync(archive, join(this.onMachine(UPLOADS_FOLDER), FileName));
    return this.root(ImageAdd).call('Add', { FileName }, { timeoutMs: ADD_TIMEOUT_MS });
  }

  /** The state that a version comes to rest in. */
  async outcome(id) {
    let state;
    await waitUntil(async () => {
      state = await this.state(id);
      return state && state !== 'NotReady' && state !== 'Activating';
    }, `an outcome for ${id}`);
    return state;
  }

  async activate(id) {
    await this.outcome(id);
    await this.request(id);
    return this.outcome(id);
  }

  async install(archive) {
    const id = await this.add(archive);
    if ((await this.activate(id)) !== 'Active') throw new Error((await this.failure(id)).Reason);
    await waitUntil(async () => (await this.owners(id)).length === 1, 'the staged copy to go');
    return id;
  }

  async owners(id) {
    return Object.keys((await unlessAbsent(this.machine.mapper.getObject(versionPath(id)))) ?? {});
  }

  /** The versions that an association such as `bmc/active` lists. */
  async listed(name) {
    const paths = (await unlessAbsent(this.at(name, Association).get('endpoints'))) ?? [];
    const versions = paths.map((path) => this.at(leafOf(path), SoftwareVersion).get('Version'));
    return (await Promise.all(versions)).sort();
  }
}

/** The firmware services on the virtual board's flash, with the test playing their neighbours. */
export class Bench extends Software {
  readonly events = [];
  services = [];
  bmc;
  chassis;

  static async start({ board = {}, root = {}, items = ['bmc', 'host'], isVirtual = true } = {}) {
    const rig = await Rig.start({ board: { 'firmware.yaml': LAYOUT, ...board }, root });
    const bench = new Bench(rig);

    if (isVirtual) await rig.run(virtualBoard);
    await bench.#playNeighbours();
    await bench.boot(items);
    return bench;
  }

  async boot(items = ['bmc', 'host']) {
    const updaters = items.map((item) => this.machine.run(itemUpdater, [`--item=${item}`]));
    this.services = await Promise.all([this.machine.run(imageManager), ...updaters]);
  }

  async halt() {
    for (const service of this.services.splice(0)) await service.stop();
  }

  async reboot(items?) {
    await this.halt();
    await this.machine.mapper.client(VirtualBmc, VIRTUAL_BMC_PATH).call('Reset');
    await this.boot(items);
  }

  async #playNeighbours() {
    await this.machine.peer('xyz.openbmc_project.State.BMC', (bus) => {
      bus.addObjectManager('/');
      this.bmc = bus.serve(BMC_PATH, Bmc, {
        values: { CurrentBMCState: 'Ready', RequestedBMCTransition: 'None' },
        setters: { RequestedBMCTransition: () => {} },
      });
      this.chassis = bus.serve(CHASSIS_PATH, Chassis, { values: { CurrentPowerState: 'Off' } });
    });
    await this.machine.peer(LOGGING_SERVICE, (bus) =>
      bus.serve(LOGGING_PATH, LoggingCreate, {
        methods: {
          Create: ({ Message, AdditionalData }) => {
            this.events.push({ name: Message.split('.').at(-1), ...AdditionalData });
            return `${LOGGING_PATH}/entry/${this.events.length}`;
          },
        },
      }),
    );
  }
}
