import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { type WorkspacePackage, workspacePackages } from './workspace.ts';

const IMPORT = /\b(?:from|import|require)\s*\(?\s*['"`]([^'"`\n]+)['"`]/g;

function sourcesOf({ directory }: WorkspacePackage): string[] {
  const source = join(directory, 'src');
  return readdirSync(source, { recursive: true, encoding: 'utf8' })
    .filter((file) => /\.tsx?$/.test(file))
    .map((file) => join(source, file));
}

/** Each import that breaks the layering, as `file: reason`. */
export function importViolations(top: string): string[] {
  const packages = workspacePackages(top);

  function objection(owner: WorkspacePackage, file: string, specifier: string): string | undefined {
    if (specifier.startsWith('.')) {
      const leaves = !resolve(dirname(file), specifier).startsWith(`${owner.directory}/`);
      return leaves ? 'reaches out of its package' : undefined;
    }
    if (/^dbus-next(\/|$)/.test(specifier) && owner.name !== 'bus') return 'belongs inside bus';

    const name = /^@pilotlight\/([^/]+)/.exec(specifier)?.[1];
    const target = packages.find((candidate) => candidate.name === name);
    if (!target || target.role === 'library' || owner.role === 'tool') return undefined;
    return `is a ${target.role}, and a ${owner.role} may import only libraries`;
  }

  return packages.flatMap((owner) =>
    sourcesOf(owner).flatMap((file) =>
      [...readFileSync(file, 'utf8').matchAll(IMPORT)].flatMap(([, specifier = '']) => {
        const reason = objection(owner, file, specifier);
        return reason ? `${relative(top, file)}: ${specifier} ${reason}` : [];
      }),
    ),
  );
}
