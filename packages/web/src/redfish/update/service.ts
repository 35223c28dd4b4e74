import { APPLY_TIME_PATH, ApplyTime, MAX_IMAGE_BYTES } from '@pilotlight/interfaces/software';
import * as z from 'zod/mini';
import type { Call } from '../../http/call.ts';
import type { Reply, Route } from '../../http/route.ts';
import { stageImage } from '../../images.ts';
import type { Redfish } from '../context.ts';
import {
  anyOf,
  badParameter,
  badValue,
  MAX_URL_CHARACTERS,
  parseBody,
  text,
  url,
} from '../protocol/body.ts';
import { action, type Json, link, operation, type Resource } from '../protocol/resource.ts';
import { FIRMWARE, UPDATE_SERVICE } from '../uris.ts';
import { download, type Source } from './download.ts';
import { firmware } from './firmware.ts';
import { APPLY_TIMES, accept, install, isHostTarget, type UpdateOptions } from './install.ts';
import { Tasks } from './tasks.ts';

const SIMPLE_UPDATE = 'UpdateService.SimpleUpdate';
const PUSH = `${UPDATE_SERVICE}/update`;
const MULTIPART_PUSH = `${UPDATE_SERVICE}/update-multipart`;
const PROTOCOLS = ['HTTP', 'HTTPS', 'TFTP'] as const;
const TASK_NAME = 'Firmware Update';

const applyTime = z.enum(APPLY_TIMES);

const Options = anyOf({
  Targets: z.nullable(z.array(z.string())),
  '@Redfish.OperationApplyTime': applyTime,
  Oem: z.nullable(z.strictObject({})),
});

const SimpleUpdate = z.extend(Options, {
  ImageURI: z.string().check(z.maxLength(MAX_URL_CHARACTERS)),
  TransferProtocol: z.optional(z.enum(PROTOCOLS)),
  Username: z.optional(text(256)),
  Password: z.optional(text(256)),
});

function locate({ ImageURI, TransferProtocol }: z.infer<typeof SimpleUpdate>): URL {
  const whole = ImageURI.includes('://') ? ImageURI : `${TransferProtocol}://${ImageURI}`;
  if (!url('http:', 'https:', 'tftp:').safeParse(whole).success) {
    throw badParameter(SIMPLE_UPDATE, 'ImageURI', `It must be a URL of ${PROTOCOLS.join(', ')}`);
  }

  // Ironic says HTTP whatever the URI's scheme is, so only the other two can contradict that.
  const found = new URL(whole);
  const protocols = [undefined, 'HTTP', found.protocol.slice(0, -1).toUpperCase()];
  if (protocols.includes(TransferProtocol)) return found;
  throw badParameter(SIMPLE_UPDATE, 'TransferProtocol', 'ImageURI names another protocol');
}

function sourceOf(asked: z.infer<typeof SimpleUpdate>): Source {
  const { Username, Password = '' } = asked;
  const source = { url: locate(asked), credentials: Username && `${Username}:${Password}` };

  if (Password && !Username) throw badParameter(SIMPLE_UPDATE, 'Password', 'It needs a Username');
  if (Username && source.url.protocol === 'tftp:') {
    throw badParameter(SIMPLE_UPDATE, 'Username', 'TFTP has no login');
  }
  return source;
}

export function updateService(redfish: Redfish): { resources: Resource[]; routes: Route[] } {
  const { machine, mapper } = redfish;
  const tasks = new Tasks(redfish);

  async function optionsIn(asked: z.infer<typeof Options>): Promise<UpdateOptions> {
    const targets = asked.Targets?.map((target) => target.replace(/\/$/, ''));
    for (const target of targets ?? []) {
      if ((await isHostTarget(redfish, target)) !== undefined) continue;
      throw badValue(
        'Targets',
        'A target is the manager, the system or one of the firmware images',
      );
    }
    return { targets, applyTime: asked['@Redfish.OperationApplyTime'] };
  }

  async function push(call: Call): Promise<Reply> {
    tasks.checkRoom();

    let options: UpdateOptions = {};
    const isMultipart =
      call.path.startsWith(MULTIPART_PUSH) || call.mediaType === 'multipart/form-data';
    const content = isMultipart
      ? (await import('./multipart.ts')).fileOf(call, async (parameters) => {
          options = await optionsIn(parseBody(Options, parameters));
        })
      : call.body(MAX_IMAGE_BYTES);

    const id = await stageImage(redfish, content);
    call.auditDetail = id;
    const image = await accept(redfish, id, options);
    return tasks.start(TASK_NAME, (progress) => install(redfish, image, options, progress));
  }

  const simpleUpdate = operation({
    role: 'Administrator',
    body: SimpleUpdate,
    async run(asked) {
      const source = sourceOf(asked);
      const options = await optionsIn(asked);

      return tasks.start(TASK_NAME, async (progress) => {
        const image = await accept(redfish, await download(redfish, source), options);
        return install(redfish, image, options, progress);
      });
    },
  });

  async function read(): Promise<Json> {
    const setting = (await machine.view('software')).get(APPLY_TIME_PATH, ApplyTime);
    return {
      Id: 'UpdateService',
      Name: 'Update Service',
      ServiceEnabled: true,
      Status: { State: 'Enabled', Health: 'OK' },
      FirmwareInventory: link(FIRMWARE),
      MaxImageSizeBytes: MAX_IMAGE_BYTES,
      HttpPushUri: PUSH,
      MultipartHttpPushUri: MULTIPART_PUSH,
      HttpPushUriOptions: setting && {
        HttpPushUriApplyTime: { ApplyTime: setting.RequestedApplyTime },
      },
      Actions: action(UPDATE_SERVICE, SIMPLE_UPDATE, { TransferProtocol: PROTOCOLS }),
    };
  }

  const HttpPushUriApplyTime = z.strictObject({ ApplyTime: applyTime });
  const patch = operation({
    role: 'Administrator',
    body: z.strictObject({ HttpPushUriOptions: z.strictObject({ HttpPushUriApplyTime }) }),
    run: ({ HttpPushUriOptions: { HttpPushUriApplyTime: asked } }) =>
      mapper.client(ApplyTime, APPLY_TIME_PATH).set('RequestedApplyTime', asked.ApplyTime),
  });

  const service: Resource = {
    path: UPDATE_SERVICE,
    type: 'UpdateService',
    role: 'ReadOnly',
    read,
    patch,
    actions: { [SIMPLE_UPDATE]: simpleUpdate },
  };
  const role = 'Administrator';

  return {
    resources: [service, ...firmware(redfish), ...tasks.resources()],
    routes: [
      { method: 'POST', path: PUSH, role, handle: push },
      { method: 'PUT', path: PUSH, role, handle: push },
      { method: 'POST', path: MULTIPART_PUSH, role, handle: push },
      tasks.monitor,
    ],
  };
}
