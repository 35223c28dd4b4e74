import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { createServer, type RequestListener } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import {
  CD_DRIVE_PATH,
  DEFAULT_LUN,
  VIRTUAL_MEDIA_SERVICE,
  VirtualMedia,
} from '@pilotlight/interfaces/virtual-media';
import { defineProgram, defineService } from '@pilotlight/service';
import { defer, output, Rig, run, tempDir } from '@pilotlight/testing';
import { type CdDrive, startMedia } from '../../virtual-board/src/media/start.ts';
import virtualMedia from '../src/index.ts';
import type { InsertRequest } from '../src/source.ts';

export const ISO = Buffer.alloc(300_000, 'CD001 and some more');

/** A web server on loopback. Returns its origin. */
export async function serve(listener: RequestListener, tls?: { key: Buffer; cert: Buffer }) {
  const server = tls ? createSecureServer(tls, listener) : createServer(listener);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  defer(() => server.close().closeAllConnections());
  return `${tls ? 'https' : 'http'}://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

export const serveIso = () => serve((_, response) => response.end(ISO));

/** A self-signed certificate for 127.0.0.1. */
export async function makeCertificate() {
  const cwd = tempDir();
  const request = 'req -x509 -newkey ed25519 -nodes -keyout key -out cert -subj /CN=images';
  await output(
    run('openssl', [...request.split(' '), '-addext', 'subjectAltName=IP:127.0.0.1'], { cwd }),
  );
  return { key: readFileSync(join(cwd, 'key')), cert: readFileSync(join(cwd, 'cert')) };
}

/** The service in front of the virtual board's gadget. */
export async function start(section = '') {
  const rig = await Rig.start({ board: { 'board.yaml': `virtualMedia: {${section}}` } });
  const lun = join(rig.site.root, DEFAULT_LUN);
  const folder = join(rig.site.stateDir, 'virtual-media');

  let host!: CdDrive;
  const gadget = defineService({
    busNames: [],
    start(context) {
      host = startMedia(context);
    },
  });
  await rig.run(
    defineProgram({ name: 'gadget', summary: '', service: async () => ({ default: gadget }) }),
  );
  let service = await rig.run(virtualMedia);
  const drive = rig.bus.client(VirtualMedia, VIRTUAL_MEDIA_SERVICE, CD_DRIVE_PATH);

  return {
    rig,
    lun,
    folder,
    drive,
    host,
    insert: (url: string, request: Partial<InsertRequest> = {}) =>
      drive.call('Insert', {
        url,
        userName: '',
        password: '',
        verifyCertificate: true,
        ...request,
      }),
    hostReads: () => host.medium !== undefined && readFileSync(host.medium),
    files: () => (existsSync(folder) ? readdirSync(folder) : []),
    forgetRunFolder: () => rmSync(join(rig.site.runDir, 'virtual-media'), { recursive: true }),
    async restart(meanwhile: () => unknown = () => {}) {
      await service.stop();
      await meanwhile();
      service = await rig.run(virtualMedia);
    },
  };
}
