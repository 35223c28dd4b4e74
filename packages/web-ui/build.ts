// Bundles the console for browsers. Only the gzipped files are kept, to spare a BMC's flash.

import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build, type Metafile } from 'esbuild';

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

export default async function buildConsole(destination: string): Promise<Metafile> {
  const { outputFiles, metafile } = await build({
    // The licence notices look for the inputs from the top of the checkout.
    absWorkingDir: here('../..'),
    entryPoints: ['main.tsx', 'styles/main.css', 'index.html', 'icon.svg'].map((name) =>
      join(here('src'), name),
    ),
    loader: { '.html': 'copy', '.svg': 'copy' },
    outdir: destination,
    entryNames: '[name]',
    bundle: true,
    splitting: true,
    minify: true,
    format: 'esm',
    target: ['chrome123', 'firefox128', 'safari17.5'],
    legalComments: 'none',
    metafile: true,
    write: false,
    logLevel: 'warning',
  });

  await mkdir(destination, { recursive: true });
  for (const { path, contents } of outputFiles) {
    await writeFile(`${path}.gz`, gzipSync(contents, { level: 9 }));
  }
  return metafile;
}
