import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseIntrospection } from '../src/index.ts';

test('reads members and children, but not comments or what is inside a child', () => {
  const xml = `<?xml version="1.0"?>
    <node name='/a'>
      <!-- <interface name="x.Commented"/> -->
      <node name="inline"><interface name="x.Childs"/><node name="deep"/></node>
      <interface name = "x.Own">
        <method name="Do"><arg type="s"/><arg direction="out" name="r" type="u"/></method>
        <signal name="Done"><arg name="how" type="b"/></signal>
        <property type="d" name="Speed" access="readwrite"><annotation name="n" value="v"/></property>
      </interface>
      <node name="b" />
    </node>`;

  expect(parseIntrospection(xml)).toEqual({
    children: ['inline', 'b'],
    interfaces: [
      {
        name: 'x.Own',
        methods: [
          {
            name: 'Do',
            args: [
              { signature: 's', direction: 'in' },
              { name: 'r', signature: 'u', direction: 'out' },
            ],
          },
        ],
        signals: [{ name: 'Done', args: [{ name: 'how', signature: 'b', direction: 'out' }] }],
        properties: [{ name: 'Speed', signature: 'd', access: 'readwrite' }],
      },
    ],
  });
});

test('any text gives named children only', () => {
  const piece = fc.constantFrom(
    '<node',
    '</node>',
    '<interface',
    '<arg',
    '<method',
    ' name="a"',
    ' name=',
    '>',
    '/>',
    '<!--',
    '"',
  );

  fc.assert(
    fc.property(fc.array(piece, { size: 'medium' }), (pieces) => {
      expect(parseIntrospection(pieces.join('')).children).not.toContain('');
    }),
  );
});
