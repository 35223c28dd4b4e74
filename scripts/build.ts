// Bundles the workspace into dist/: an entry per program in bin/, the code they share in lib/,
// and each package's assets in share/. A package's own build.ts may add to its share folder;
// if it bundles libraries, it returns esbuild's metafile so that their licences are shipped too.

import { existsSync } from 'node:fs';
import { chmod, cp, mkdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build, type Metafile, type Plugin } from 'esbuild';
import { thirdPartyNotices } from './lib/notices.ts';
import { addSystemFiles } from './lib/system-files.ts';
import { leaveOutUnusedModules } from './lib/unused-modules.ts';
import { TOP, type WorkspacePackage, workspacePackages } from './lib/workspace.ts';

const DIST = join(TOP, 'dist');
const DRAFT = join(TOP, '.cache', 'dist');

/** Bundled CommonJS libraries still `require` Node's own modules. */
const REQUIRE_SHIM =
  "import { createRequire as __createRequire } from 'node:module';" +
  'const require = __createRequire(import.meta.url);';

const packages = workspacePackages();
const services = packages.filter(({ role }) => role === 'service');

/** Every service's binary is the same three lines, so they are not kept as files. */
const serviceEntries: Plugin = {
  name: 'service-entries',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^service:/ }, ({ path }) => ({ path, namespace: 'entry' }));
    onLoad({ filter: /^service:/, namespace: 'entry' }, ({ path }) => ({
      resolveDir: join(TOP, 'packages', path.replace('service:', '')),
      contents: `import { runProgram } from '@pilotlight/service';
        import program from './src/index.ts';
        await runProgram(program);`,
    }));
  },
};

async function bundle(): Promise<Metafile> {
  const entryPoints: Record<string, string> = {
    pilotlight: join(TOP, 'packages/cli/src/main.ts'),
    ...Object.fromEntries(services.map(({ name }) => [`pilotlight-${name}`, `service:${name}`])),
  };

  const { metafile } = await build({
    absWorkingDir: TOP,
    entryPoints,
    outdir: DRAFT,
    entryNames: 'bin/[name]',
    chunkNames: 'lib/[name]-[hash]',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20.19',
    define: { PILOTLIGHT_BUNDLED: 'true' },
    banner: { js: REQUIRE_SHIM },
    // Node keeps a module's text in memory, at twice the size if any of it is not ASCII. Names are
    // kept for stack traces, and licences are in the notices.
    minifyWhitespace: true,
    minifySyntax: true,
    legalComments: 'none',
    lineLimit: 200,
    plugins: [serviceEntries, leaveOutUnusedModules],
    metafile: true,
    logLevel: 'warning',
  });

  for (const name of Object.keys(entryPoints)) {
    const binary = join(DRAFT, 'bin', name);
    await writeFile(binary, `#!/usr/bin/env node\n${await readFile(`${binary}.js`, 'utf8')}`);
    await chmod(binary, 0o755);
    await rm(`${binary}.js`);
  }
  return metafile;
}

async function share({ name, directory }: WorkspacePackage): Promise<Metafile | undefined> {
  const destination = join(DRAFT, 'share', name);
  const assets = join(directory, 'assets');
  if (existsSync(assets)) await cp(assets, destination, { recursive: true });

  const ownBuild = join(directory, 'build.ts');
  if (!existsSync(ownBuild)) return undefined;
  return (await import(pathToFileURL(ownBuild).href)).default(destination);
}

async function writeManifest(): Promise<void> {
  const { name, version, type } = JSON.parse(await readFile(join(TOP, 'package.json'), 'utf8'));
  await writeFile(join(DRAFT, 'package.json'), `${JSON.stringify({ name, version, type })}\n`);
}

await rm(DRAFT, { recursive: true, force: true });
await mkdir(DRAFT, { recursive: true });
await writeManifest();

const bundles = await Promise.all([bundle(), ...packages.map(share)]);
const inputs = bundles.flatMap((metafile) => Object.keys(metafile?.inputs ?? {}));
await writeFile(join(DRAFT, 'THIRD-PARTY-NOTICES.txt'), thirdPartyNotices(inputs));
await cp(join(TOP, 'LICENSE'), join(DRAFT, 'LICENSE'));
await addSystemFiles(DRAFT);

await rm(DIST, { recursive: true, force: true });
await rename(DRAFT, DIST);
