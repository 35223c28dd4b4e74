import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const TOP: string = fileURLToPath(new URL('../..', import.meta.url));

/** A library may be imported. A service may not, except by a tool, which composes services. */
export type Role = 'library' | 'service' | 'tool';

export interface WorkspacePackage {
  /** Without the `@pilotlight/` scope. */
  name: string;
  directory: string;
  role: Role;
}

export function workspacePackages(top: string = TOP): WorkspacePackage[] {
  return readdirSync(join(top, 'packages')).flatMap((name) => {
    const directory = join(top, 'packages', name);
    const manifest = join(directory, 'package.json');
    if (!existsSync(manifest)) return [];

    return { name, directory, role: JSON.parse(readFileSync(manifest, 'utf8')).pilotlight.role };
  });
}
