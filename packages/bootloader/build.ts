// The programs that go into the loader's image, each as one file. They are CommonJS because Node
// starts that sooner, which shows in an emulated guest.

import { fileURLToPath } from 'node:url';
import { build, type Metafile } from 'esbuild';

export default async function buildLoader(destination: string): Promise<Metafile> {
  const { metafile } = await build({
    entryPoints: ['loader', 'ask'].map((name) =>
      fileURLToPath(new URL(`src/entries/${name}.ts`, import.meta.url)),
    ),
    outdir: destination,
    outExtension: { '.js': '.cjs' },
    bundle: true,
    format: 'cjs',
    platform: 'node',
    target: 'node20.19',
    supported: { 'dynamic-import': false },
    // Neither program runs the operator's command line, which would bring all it imports with it.
    external: ['*/operator-cli.ts'],
    metafile: true,
    logLevel: 'warning',
    logOverride: { 'empty-import-meta': 'silent' },
  });
  return metafile;
}
