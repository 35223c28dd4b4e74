// Where things are in the loader's image. The scripts in `assets` use the same paths.

export const HELPERS = '/usr/lib/pilotlight';
export const RELEASE_FILE = '/etc/pilotlight-bootloader';
export const RUN = '/run';
export const CONTROL_SOCKET = `${RUN}/loader.sock`;

// These two are Petitboot's, so that people's habits and scripts carry over.
export const MOUNTS = '/var/petitboot/mnt/dev';
export const PLUGIN_WRAPPERS = '/var/lib/pb-plugins/bin';

/** The kernel argument that names the device for settings. */
export const NVRAM_ARGUMENT = 'pilotlight.nvram';
export const NVRAM_BYTES = 16 * 1024;
