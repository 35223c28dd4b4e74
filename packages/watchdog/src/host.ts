import type { Infer, Mapper, Mirror } from '@pilotlight/bus';
import {
  BootProgress,
  HOST_PATH,
  Host,
  type HostState,
  OperatingSystem,
  type ProgressStage,
} from '@pilotlight/interfaces/state';
import type { HostReport } from './boot-watch.ts';

const UP: readonly Infer<typeof HostState>[] = ['Running', 'Standby', 'DiagnosticMode'];

const END_OF_FIRMWARE: readonly Infer<typeof ProgressStage>[] = [
  'SystemInitComplete',
  'SystemSetup',
  'OSStart',
  'OSRunning',
];

export interface HostListener {
  observe(report: HostReport): void;
  hear(): void;
}

export function mirrorHost(mapper: Mapper): Promise<Mirror> {
  return mapper.mirror(HOST_PATH, [Host, BootProgress, OperatingSystem]);
}

/** Tells how the host is now and at every change, but nothing while its service is away. */
export function followHost(host: Mirror, listener: HostListener): void {
  const stage = (): Infer<typeof ProgressStage> =>
    host.get(HOST_PATH, BootProgress)?.BootProgress ?? 'Unspecified';

  function report(): void {
    const state = host.get(HOST_PATH, Host)?.CurrentHostState;
    if (state === undefined) return;

    const os = host.get(HOST_PATH, OperatingSystem)?.OperatingSystemState ?? 'Inactive';
    const hasBooted = state !== 'Running' || os !== 'Inactive' || END_OF_FIRMWARE.includes(stage());
    listener.observe({ isUp: UP.includes(state), hasBooted });
  }

  host.onChange(({ kind, properties }) => {
    report();
    const hasAdvanced = kind === 'changed' && properties.includes('BootProgress');
    if (hasAdvanced && stage() !== 'Unspecified') listener.hear();
  });
  report();
}
