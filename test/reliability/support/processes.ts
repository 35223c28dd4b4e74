import { readdirSync, readFileSync } from 'node:fs';
import type { TestBmc } from '@pilotlight/testing';

/** The process id of a BMC's own dbus-daemon. */
export async function busPidOf({ bus }: TestBmc): Promise<number> {
  const daemon = 'org.freedesktop.DBus';
  const { body } = await bus.call({
    destination: daemon,
    path: '/org/freedesktop/DBus',
    interface: daemon,
    member: 'GetConnectionUnixProcessID',
    signature: 's',
    body: [daemon],
  });
  return Number(body[0]);
}

/** A figure of `/proc/PID/status`, such as `RssAnon`, in MiB. */
export function memoryOf(pid: number, field: string): number {
  const status = readFileSync(`/proc/${pid}/status`, 'utf8');
  return Number(new RegExp(`^${field}:\\s*(\\d+)`, 'm').exec(status)?.[1]) / 1024;
}

export const descriptorsOf = (pid: number): number => readdirSync(`/proc/${pid}/fd`).length;
