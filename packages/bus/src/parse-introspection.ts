// Reads what any service says of an object. It is forgiving: what it cannot read is left out.

export interface IntrospectedArgument {
  name: string | undefined;
  signature: string;
  /** A signal's arguments count as `out`. */
  direction: 'in' | 'out';
}

export interface IntrospectedMember {
  name: string;
  args: IntrospectedArgument[];
}

export interface IntrospectedProperty {
  name: string;
  signature: string;
  /** `read`, `write` or `readwrite`. */
  access: string;
}

export interface IntrospectedInterface {
  name: string;
  methods: IntrospectedMember[];
  signals: IntrospectedMember[];
  properties: IntrospectedProperty[];
}

export interface Introspection {
  interfaces: IntrospectedInterface[];
  /** The names of the child nodes, relative to this one. */
  children: string[];
}

const COMMENT = /<!--.*?(?:-->|$)/gs;
const TAG = /<(\/?)(node|interface|method|signal|property|arg)(?=[\s/>])([^<>]*)>/g;
const OUTER_TAG = /<(\/?)(node|interface)(?=[\s/>])([^<>]*)>/g;

const attributeReader = (name: string): ((attributes: string) => string | undefined) => {
  const pattern = new RegExp(`\\s${name}\\s*=\\s*["']([^"']*)`);
  return (attributes) => pattern.exec(attributes)?.[1];
};

const nameIn = attributeReader('name');
const typeIn = attributeReader('type');
const accessIn = attributeReader('access');
const directionIn = attributeReader('direction');

/** Without `members`, which skips most of the text, interfaces have only their names. */
export function parseIntrospection(xml: string, { members = true } = {}): Introspection {
  const result: Introspection = { interfaces: [], children: [] };
  let depth = 0;
  let member: IntrospectedMember | undefined;
  let defaultDirection = 'in';

  const tags = xml.replace(COMMENT, '').matchAll(members ? TAG : OUTER_TAG);
  for (const [, closing, tag, attributes = ''] of tags) {
    if (closing) {
      if (tag === 'node') depth--;
      continue;
    }

    const name = nameIn(attributes);
    const current = result.interfaces.at(-1);

    if (tag === 'node') {
      if (depth === 1 && name) result.children.push(name);
      if (!attributes.endsWith('/')) depth++;
    } else if (depth !== 1) {
      // A child may be described inline; that is not about this object.
    } else if (tag === 'arg') {
      const direction = (directionIn(attributes) ?? defaultDirection) === 'in' ? 'in' : 'out';
      member?.args.push({ name, signature: typeIn(attributes) ?? '', direction });
    } else if (name && tag === 'interface') {
      result.interfaces.push({ name, methods: [], signals: [], properties: [] });
    } else if (name && tag === 'property') {
      const access = accessIn(attributes) ?? 'read';
      current?.properties.push({ name, signature: typeIn(attributes) ?? '', access });
    } else if (name) {
      member = { name, args: [] };
      defaultDirection = tag === 'method' ? 'in' : 'out';
      current?.[tag === 'method' ? 'methods' : 'signals'].push(member);
    }
  }
  return result;
}
