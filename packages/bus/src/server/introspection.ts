// D-Bus specification, "Introspection Data Format". No name or signature needs XML escaping.

import type { Body } from '../interface.ts';
import type { ServedInterface } from './served.ts';

const DOCTYPE =
  '<!DOCTYPE node PUBLIC "-//freedesktop//DTD D-BUS Object Introspection 1.0//EN"\n' +
  ' "http://www.freedesktop.org/standards/dbus/1.0/introspect.dtd">';

type Declared = ServedInterface['declared'];

/** Methods and signals are the same on every object that has the interface. Properties are not. */
const membersByInterface = new WeakMap<Declared, string>();

function argumentsXml(body: Body, direction?: 'in' | 'out'): string {
  const suffix = direction ? ` direction="${direction}"` : '';
  return Object.entries(body.fields)
    .map(([name, { signature }]) => `   <arg name="${name}" type="${signature}"${suffix}/>\n`)
    .join('');
}

function membersXml(declared: Declared): string {
  const known = membersByInterface.get(declared);
  if (known !== undefined) return known;

  const methods = [...declared.methods].map(([member, method]) => {
    const args = argumentsXml(method.in, 'in') + argumentsXml(method.out, 'out');
    return `  <method name="${member}">\n${args}  </method>\n`;
  });
  const signals = [...declared.signals].map(
    ([member, payload]) => `  <signal name="${member}">\n${argumentsXml(payload)}  </signal>\n`,
  );

  const xml = [...methods, ...signals].join('');
  membersByInterface.set(declared, xml);
  return xml;
}

function interfaceXml(served: ServedInterface): string {
  const { declared } = served;
  let xml = ` <interface name="${declared.name}">\n${membersXml(declared)}`;

  for (const [member, { signature }] of declared.properties) {
    if (!served.has(member)) continue;
    const access = served.isWritable(member) ? 'readwrite' : 'read';
    xml += `  <property name="${member}" type="${signature}" access="${access}"/>\n`;
  }
  return `${xml} </interface>\n`;
}

export function introspectionXml(served: ServedInterface[], children: Iterable<string>): string {
  const nodes = [...children].map((leaf) => ` <node name="${leaf}"/>\n`);
  return `${DOCTYPE}\n<node>\n${served.map(interfaceXml).join('')}${nodes.join('')}</node>\n`;
}
