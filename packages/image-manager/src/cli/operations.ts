import { randomUUID } from 'node:crypto';
import { rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { unlessAbsent } from '@pilotlight/bus';
import { withFile } from '@pilotlight/firmware/chunks';
import {
  Activation,
  ADD_TIMEOUT_MS,
  IMAGE_MANAGER_SERVICE,
  ImageAdd,
  ImageDownload,
  MAX_IMAGE_BYTES,
  SignaturePolicy,
  SOFTWARE_PATH,
  UPLOADS_FOLDER,
  versionPath,
} from '@pilotlight/interfaces/software';
import {
  BMC_PATH,
  Bmc,
  CHASSIS_PATH,
  Chassis,
  HOST_PATH,
  Host,
} from '@pilotlight/interfaces/state';
import { errnoOf, UserError } from '@pilotlight/service';
import { type Session, untilInterrupted } from '@pilotlight/service/cli';
import { sweeping } from '@pilotlight/service/sweeping';
import { ProgressBar } from './progress-bar.ts';
import { type Listed, Versions } from './versions.ts';

const PATIENT = { timeoutMs: ADD_TIMEOUT_MS };

async function sendFile({ bus, site }: Session, file: string): Promise<string> {
  if (!bus.names.ownerOf(IMAGE_MANAGER_SERVICE)) {
    throw new UserError('image-manager is not running');
  }

  const FileName = randomUUID();
  const copy = join(site.root, UPLOADS_FOLDER, FileName);
  try {
    // `end` is inclusive: one byte too many is enough for the image manager to refuse it.
    await withFile(file, 'r', (source) => {
      const content = source.createReadStream({ end: MAX_IMAGE_BYTES, autoClose: false });
      return writeFile(copy, sweeping<Buffer>(content), { flag: 'wx' });
    });
    const manager = bus.client(ImageAdd, IMAGE_MANAGER_SERVICE, SOFTWARE_PATH);
    return await manager.call('Add', { FileName }, PATIENT);
  } catch (error) {
    if (errnoOf(error) === 'ENOSPC') throw new UserError('The staging area is full');
    if (errnoOf(error) === 'EISDIR') throw new UserError(`${file} is a folder, not an archive`);
    throw error;
  } finally {
    await rm(copy, { force: true });
  }
}

function send(session: Session, source: string): Promise<string> {
  const [, ServerAddress, FileName] = /^tftp:\/\/([^/]*)\/?(.*)$/is.exec(source) ?? [];
  if (ServerAddress === undefined || FileName === undefined) return sendFile(session, source);

  const manager = session.bus.client(ImageDownload, IMAGE_MANAGER_SERVICE, SOFTWARE_PATH);
  return manager.call('FetchViaTFTP', { FileName, ServerAddress }, PATIENT);
}

function unlessRefused(version: Listed): Listed {
  const { state, id, reason } = version;
  if (state !== 'Invalid' && state !== 'Failed') return version;
  throw new UserError(`${version.version} (${id}) is ${state}: ${reason}`);
}

/** Stages a file or a `tftp://` address, and waits for the updater's verdict. */
export async function upload(session: Session, source: string): Promise<Listed> {
  const id = await send(session, source);
  const versions = await Versions.open(session);
  if (versions.find(id).state === null) return versions.find(id);

  const version = await versions.until(session, id, ({ state }) => state !== 'NotReady');
  unlessRefused(version);

  const policy = session.mapper.client(SignaturePolicy, SOFTWARE_PATH);
  if ((await unlessAbsent(policy.get('SignatureRequired'))) === false) {
    process.stderr.write('warning: this board has no keys, so it accepts unsigned images\n');
  }
  return version;
}

export async function activate(session: Session, name: string, quiet: boolean): Promise<Listed> {
  const versions = await Versions.open(session);
  const { id, state, purpose } = versions.find(name);
  if (state === null) throw new UserError(`No updater for ${purpose} images is running`);

  const bar = quiet || state === 'Active' ? undefined : new ProgressBar('Activating');
  await session.mapper.client(Activation, versionPath(id)).set('RequestedActivation', 'Active');
  try {
    const version = await versions.until(session, id, ({ state, progress }) => {
      if (progress !== null) bar?.show(progress);
      return state === 'Active' || state === 'Failed' || state === 'Invalid';
    });
    if (version.state === 'Active') bar?.show(100);
    return unlessRefused(version);
  } finally {
    bar?.end();
  }
}

/** Reboots the BMC, or a host that is on, and waits until it is back on this version. */
export async function restartOnto(session: Session, { id, purpose }: Listed): Promise<Listed> {
  const { mapper } = session;

  if (purpose === 'Host') {
    const versions = await Versions.open(session);
    const power = await mapper.client(Chassis, CHASSIS_PATH).get('CurrentPowerState');
    if (power === 'On') {
      await mapper.client(Host, HOST_PATH).set('RequestedHostTransition', 'Reboot');
    }
    return versions.until(session, id, ({ running }) => running);
  }

  const bmc = await mapper.follow(Bmc, BMC_PATH);
  const back = new Promise<void>((resolve) => {
    let wasAway = false;
    bmc.onChange((values) => {
      wasAway ||= values === undefined;
      if (wasAway && values?.CurrentBMCState === 'Ready') resolve();
    });
  });
  await mapper.client(Bmc, BMC_PATH).set('RequestedBMCTransition', 'Reboot');
  // On a board, this command ends with the reboot.
  await Promise.race([back, untilInterrupted(session.bus).then(() => process.exit(1))]);
  return unlessRefused((await Versions.open(session)).find(id));
}
