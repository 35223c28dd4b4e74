// Loaded into a BMC with --import: at SIGUSR2 it prints what is left after a full collection.

import { getHeapCodeStatistics } from 'node:v8';

process.on('SIGUSR2', () => {
  // Buffers are freed in the background, which the second collection waits for.
  globalThis.gc();
  globalThis.gc();
  const { heapUsed, external } = process.memoryUsage();

  // V8 goes on compiling for as long as rarely run functions become hot, which is no leak.
  const code = getHeapCodeStatistics().code_and_metadata_size;
  process.stdout.write(`data bytes ${heapUsed + external - code}, code bytes ${code}\n`);
});
