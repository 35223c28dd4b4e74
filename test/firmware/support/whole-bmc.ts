import { BMC_PATH, Bmc } from '@pilotlight/interfaces/state';
import { output, PASSWORD, waitUntil } from '@pilotlight/testing';

/** Sends an archive as `curl -T` does. */
export async function put(bmc, archive, path = '/upload/image') {
  const request = ['-u', `root:${PASSWORD}`, '-H', 'Content-Type: application/octet-stream'];
  return JSON.parse(await output(bmc.curl(...request, '-T', archive, bmc.endpoints.https + path)));
}

/** Does something that reboots the BMC, and waits until it is back. */
export async function acrossReboot(bmc, cause) {
  const boots = () => bmc.up.stderr.split('The BMC is back').length;
  const before = boots();
  await cause();
  await waitUntil(() => boots() > before, 'the BMC to come back');
}

export const askForReboot = (bmc) =>
  bmc.mapper.client(Bmc, BMC_PATH).set('RequestedBMCTransition', 'Reboot');
