// Loaded into a BMC with --import: at SIGUSR2 it prints what is left after a full collection.

process.on('SIGUSR2', () => {
  globalThis.gc();
  const { heapUsed, external } = process.memoryUsage();
  process.stdout.write(`live bytes ${heapUsed + external}\n`);
});
