/** Phrases that are their own English text. */
type ShortPhrase =
  | 'Boot options'
  | 'Boot option editor'
  | 'System information'
  | 'System configuration'
  | 'Status log'
  | 'Language'
  | 'Rescan devices'
  | 'Retrieve config from URL'
  | 'Plugins'
  | 'Plugin'
  | 'Exit to shell'
  | 'Help'
  | 'No boot options found yet'
  | 'Safe mode: devices are not set up'
  | 'Booting in %s s (any key stops it): %s'
  | 'Type "exit" to return to the menu.'
  | 'Press Enter to return to the menu.'
  | 'boot'
  | 'edit'
  | 'new'
  | 'shell'
  | 'help'
  | 'back'
  | 'scroll'
  | 'choose'
  | 'next'
  | 'change'
  | 'cancel'
  | 'install'
  | 'details'
  | 'run'
  | 'erase up to the cursor'
  | 'redraw the screen'
  | 'OK'
  | 'Cancel'
  | 'Yes'
  | 'No'
  | 'Disk'
  | 'USB'
  | 'CD/DVD'
  | 'Network'
  | 'Any device'
  | 'Device'
  | 'None (full URLs)'
  | 'Name'
  | 'Kernel'
  | 'Initrd'
  | 'Device tree'
  | 'Arguments'
  | 'System'
  | 'Model'
  | 'Serial number'
  | 'Firmware'
  | 'Device ID'
  | 'MAC address'
  | 'BMC golden side'
  | 'File system'
  | 'UUID'
  | 'Mounted at'
  | 'Snapshot mounted at'
  | 'Method'
  | 'DHCP'
  | 'Static'
  | 'Not used'
  | 'Address'
  | 'Address/prefix'
  | 'Gateway'
  | 'Config URL'
  | 'DNS servers'
  | 'DHCP on every interface'
  | 'Set for each interface'
  | 'Autoboot'
  | 'Timeout (seconds)'
  | 'Boot order'
  | 'IPMI override'
  | 'IPMI mailbox'
  | 'IPMI network'
  | 'Clear it'
  | 'Disk snapshots'
  | 'Disk writes'
  | 'Prevent all writes to disks'
  | 'Allow bootloader scripts to modify disks'
  | 'Default console'
  | 'Vendor'
  | 'Version'
  | 'Date'
  | 'Source'
  | 'installed'
  | 'not installed'
  | 'No plugins found';

export const ENGLISH_HELP = {
  'help: menu':
    "Options appear as their devices are found. (*) marks a device's default; only those are " +
    'booted automatically. Esc stops a boot that is still loading.',
  'help: editor':
    'A file is a path on the chosen device, a path on another such as sda2:/vmlinuz, or a ' +
    'URL. Put spaces between initrds. Changes last until the next boot or rescan.',
  'help: configuration':
    'When the timeout ends, the default option of the first device in the order is booted. ' +
    'Slower devices are not waited for. IPMI overrides come first. The timeout and snapshots ' +
    'change at the next boot.',
  'help: URL': 'Adds the options of a PXELINUX config at a tftp, http or https URL.',
  'help: plugins':
    'A plugin is a tool found on a device or named by a network. It is installed in memory ' +
    'and runs as root, so install only what you trust.',
};

export type Phrase = ShortPhrase | keyof typeof ENGLISH_HELP;

/** A language has every phrase, or it does not compile. */
export type Translation = Record<Phrase, string>;
