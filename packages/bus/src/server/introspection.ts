// D-Bus specification, "Introspection Data Format". No name or signature needs XML escaping.

import type { Body } from '../interface.ts';
import type { ServedInterface } from './served.ts';

const DOCTYPE =
  '<!DOCTYPE node PUBLIC "-//freedesktop//DTD D-BUS Object Introspection 1.0//EN"\n' +
  ' "http://www.freedesktop.org/standards/dbus/1.0/introspect.dtd">';

function argumentLines(body: Body, direction?: 'in' | 'out'): string[] {
  const suffix = direction ? ` direction="${direction}"` : '';
  return Object.entries(body.fields).map(
    ([name, { signature }]) => `   <arg name="${name}" type="${signature}"${suffix}/>`,
  );
}

function interfaceLines(served: ServedInterface): string[] {
  const { name, methods, properties, signals } = served.declared;
  const lines = [` <interface name="${name}">`];

  for (const [member, method] of methods) {
    const args = [...argumentLines(method.in, 'in'), ...argumentLines(method.out, 'out')];
    lines.push(`  <method name="${member}">`, ...args, '  </method>');
  }
  for (const [member, { signature }] of properties) {
    if (!served.has(member)) continue;
    const access = served.isWritable(member) ? 'readwrite' : 'read';
    lines.push(`  <property name="${member}" type="${signature}" access="${access}"/>`);
  }
  for (const [member, payload] of signals) {
    lines.push(`  <signal name="${member}">`, ...argumentLines(payload), '  </signal>');
  }
  return [...lines, ' </interface>'];
}

export function introspectionXml(served: ServedInterface[], children: Iterable<string>): string {
  return [
    DOCTYPE,
    '<node>',
    ...served.flatMap(interfaceLines),
    ...[...children].map((leaf) => ` <node name="${leaf}"/>`),
    '</node>\n',
  ].join('\n');
}
