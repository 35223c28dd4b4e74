import { cp, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { TOP } from './workspace.ts';

const READING = [
  'send_interface="org.freedesktop.DBus.Introspectable"',
  'send_interface="org.freedesktop.DBus.ObjectManager"',
  'send_interface="org.freedesktop.DBus.Properties" send_member="Get"',
  'send_interface="org.freedesktop.DBus.Properties" send_member="GetAll"',
];

function expandPolicy(template: string): string {
  return template.replace(/^( *)<allow-reading name="(.+)"\/>$/gm, (_line, indent, name) =>
    READING.map((rule) => `${indent}<allow send_destination="${name}" ${rule}/>`).join('\n'),
  );
}

/** Puts the units, the bus policy and their installer into a bundle. */
export async function addSystemFiles(bundle: string): Promise<void> {
  const units = join(bundle, 'units');
  await cp(join(TOP, 'scripts/lib/install.sh'), join(bundle, 'install'));
  // An npm package cannot hold links.
  await cp(join(TOP, 'units'), units, { recursive: true, dereference: true });

  const template = join(units, 'bus-policy.conf.in');
  await writeFile(join(units, 'bus-policy.conf'), expandPolicy(await readFile(template, 'utf8')));
  await rm(template);
}
