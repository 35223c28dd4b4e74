import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

const scopes: (() => unknown)[][] = [];

export function openScope(): void {
  scopes.push([]);
}

export async function closeScope(): Promise<void> {
  const failures: unknown[] = [];
  for (const cleanUp of (scopes.pop() ?? []).reverse()) {
    try {
      await cleanUp();
    } catch (error) {
      failures.push(error);
    }
  }
  if (failures.length > 0) throw failures[0];
}

/** Runs at the end of this test or, when called from `beforeAll`, of this file. Last goes first. */
export function defer(cleanUp: () => unknown): void {
  scopes.at(-1)?.push(cleanUp);
}

export type FileTree = Record<string, string | Uint8Array>;

export function writeFiles(directory: string, files: FileTree): void {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(directory, name)), { recursive: true });
    writeFileSync(join(directory, name), content);
  }
}

/** A folder with these files, removed at the end. */
export function tempDir(files: FileTree = {}): string {
  const directory = mkdtempSync(join(tmpdir(), 'pilotlight-test-'));
  defer(() => rmSync(directory, { recursive: true, force: true, maxRetries: 5 }));
  writeFiles(directory, files);
  return directory;
}
