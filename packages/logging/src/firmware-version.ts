import { productVersion, type ServicePaths } from '@pilotlight/service';

/** The running image's version, or Pilotlight's own on a machine that does not state one. */
export async function readFirmwareVersion(paths: ServicePaths): Promise<string> {
  const { readEnvFile } = await import('@pilotlight/service/config/text');
  const release = await readEnvFile(paths.onMachine('/etc/os-release')).catch(() => []);
  return release.findLast(({ key }) => key === 'VERSION_ID')?.value ?? productVersion();
}
