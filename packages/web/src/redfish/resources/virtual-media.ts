// The host's CD drive. Ironic looks for it on the system, and bmclib on the manager.

import { unlessAbsent } from '@pilotlight/bus';
import { InvalidArgument } from '@pilotlight/interfaces/errors';
import {
  CD_DRIVE_PATH,
  DriveInUse,
  ImageTooLarge,
  INSERT_TIMEOUT_MS,
  InsertCancelled,
  SourceNotFound,
  SourceUnauthorized,
  TransferFailed,
  VirtualMedia,
} from '@pilotlight/interfaces/virtual-media';
import { messageOf } from '@pilotlight/service';
import * as z from 'zod/mini';
import type { Redfish } from '../context.ts';
import { badParameter, httpUrl, NO_PARAMETERS, text } from '../protocol/body.ts';
import { listed } from '../protocol/listed.ts';
import { message, RedfishError, reason } from '../protocol/messages.ts';
import { action, operation, type Resource } from '../protocol/resource.ts';
import { oem } from '../protocol/schemas.ts';
import { MANAGER, SYSTEM } from '../uris.ts';

const INSERT = 'VirtualMedia.InsertMedia';
const EJECT = 'VirtualMedia.EjectMedia';
const PROTOCOLS = ['HTTP', 'HTTPS'] as const;
/** The image is always copied whole. */
const METHODS = ['Upload'] as const;
const MAX_CREDENTIAL_CHARACTERS = 256;

const credential = z.optional(z.nullable(text(MAX_CREDENTIAL_CHARACTERS)));

const Insertion = z.strictObject({
  Image: httpUrl,
  Inserted: z.optional(z.literal(true)),
  WriteProtected: z.optional(z.literal(true)),
  UserName: credential,
  Password: credential,
  TransferProtocolType: z.optional(z.enum(PROTOCOLS)),
  TransferMethod: z.optional(z.enum(METHODS)),
});

const protocolOf = (image: string): string | undefined =>
  PROTOCOLS.find(
    (name) => URL.canParse(image) && new URL(image).protocol === `${name.toLowerCase()}:`,
  );

function explain(error: unknown, { origin, pathname }: URL): unknown {
  const source = origin + pathname;
  const why = reason(messageOf(error));

  if (DriveInUse.is(error) || InsertCancelled.is(error)) {
    return new RedfishError(409, message('ResourceInUse'), why);
  }
  if (SourceUnauthorized.is(error)) {
    return new RedfishError(400, message('ResourceAtUriUnauthorized', source, messageOf(error)));
  }
  if (SourceNotFound.is(error))
    return new RedfishError(400, message('ResourceMissingAtURI', source));
  if (TransferFailed.is(error)) {
    return new RedfishError(400, message('CouldNotEstablishConnection', source), why);
  }
  if (ImageTooLarge.is(error)) return new RedfishError(507, message('InsufficientStorage'), why);
  return InvalidArgument.is(error) ? badParameter(INSERT, 'Image', messageOf(error)) : error;
}

export function virtualMedia({ mapper, settings }: Redfish): Resource[] {
  const drive = mapper.client(VirtualMedia, CD_DRIVE_PATH);

  async function drives() {
    // Asked each time, as a host can eject its medium without a signal.
    const values = await unlessAbsent(drive.getAll());
    return values ? [{ id: 'CD', ...values }] : [];
  }

  const insert = operation({
    role: 'Operator',
    body: Insertion,
    async run({ Image, UserName, Password, TransferProtocolType: protocol }) {
      if (protocol && protocol !== protocolOf(Image)) {
        throw badParameter(INSERT, 'TransferProtocolType', `Image is not an ${protocol} URL`);
      }

      const source = { url: Image, userName: UserName ?? '', password: Password ?? '' };
      const verifyCertificate = settings.value.verifyMediaCertificate;
      await drive
        .call('Insert', { ...source, verifyCertificate }, { timeoutMs: INSERT_TIMEOUT_MS })
        .catch((error: unknown) => {
          throw explain(error, new URL(Image));
        });
    },
  });

  const changes: Partial<Resource> = {
    patch: operation({
      role: 'Operator',
      body: z.strictObject({ VerifyCertificate: z.boolean() }),
      run: ({ VerifyCertificate }) =>
        settings.update((now) => ({ ...now, verifyMediaCertificate: VerifyCertificate })),
    }),
    actions: {
      [INSERT]: insert,
      [EJECT]: operation({ role: 'Operator', body: NO_PARAMETERS, run: () => drive.call('Eject') }),
    },
  };

  return [SYSTEM, MANAGER].flatMap((owner) => {
    const [all, member] = listed(
      { path: `${owner}/VirtualMedia`, type: 'VirtualMedia', name: 'Virtual Media' },
      drives,
      ({ id, State, Image, ImageName, Size, Transferred, LastError }, uri) => ({
        Id: id,
        Name: 'Virtual CD',
        MediaTypes: ['CD', 'DVD'],
        Image: Image || null,
        ImageName: ImageName || null,
        Inserted: State === 'Inserted',
        WriteProtected: true,
        ConnectedVia: State === 'Empty' ? 'NotConnected' : 'URI',
        TransferMethod: METHODS[0],
        TransferProtocolType: protocolOf(Image),
        VerifyCertificate: settings.value.verifyMediaCertificate,
        Status: { State: State === 'Loading' ? 'Updating' : 'Enabled', Health: 'OK' },
        Actions: {
          ...action(uri, INSERT, { TransferProtocolType: PROTOCOLS, TransferMethod: METHODS }),
          ...action(uri, EJECT),
        },
        Oem: oem('VirtualMedia', {
          SizeBytes: Number(Size),
          TransferredBytes: Number(Transferred),
          LastError: LastError || null,
        }),
      }),
    );
    return [all, { ...member, ...changes }];
  });
}
