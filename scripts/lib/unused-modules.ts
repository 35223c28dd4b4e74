import type { Plugin } from 'esbuild';

/**
 * What our libraries can load for features that we do not use, and so a third of the bundle.
 * The keys are the libraries.
 */
const UNUSED: Record<string, readonly string[]> = {
  // JSON schemas, `inject`, HTTP/2, and the version check of plugins.
  fastify: [
    '@fastify/ajv-compiler',
    '@fastify/fast-json-stringify-compiler',
    'light-my-request',
    'node:http2',
    'semver',
  ],
  // Writing to files, and transports in worker threads.
  pino: ['sonic-boom', 'thread-stream', 'worker_threads'],
  // Its own marshaller's integers, and authentication by cookie.
  'dbus-next': ['jsbi', 'crypto'],
};

const NAMESPACE = 'left-out';

/** Puts in each one's place a function that says what is missing. */
export const leaveOutUnusedModules: Plugin = {
  name: NAMESPACE,
  setup({ onResolve, onLoad }) {
    for (const [library, modules] of Object.entries(UNUSED)) {
      onResolve({ filter: new RegExp(`^(${modules.join('|')})$`) }, ({ path, importer }) =>
        importer.includes(`/node_modules/${library}/`) ? { path, namespace: NAMESPACE } : undefined,
      );
    }

    onLoad({ filter: /./, namespace: NAMESPACE }, ({ path }) => ({
      contents: `module.exports = function () { throw new Error('${path} is not in the bundle'); };`,
    }));
  },
};
