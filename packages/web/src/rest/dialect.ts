// D-Bus carries today's interfaces. REST shows them as they are, or as OpenBMC first documented them.

import type { Variant } from '@pilotlight/bus';
import { AssociationDefinitions, LegacyAssociations } from '@pilotlight/interfaces/association';
import { LogEntry } from '@pilotlight/interfaces/logging';
import {
  CriticalThreshold,
  FanPwm,
  FanSpeed,
  SensorValue,
  WarningThreshold,
} from '@pilotlight/interfaces/sensor';
import type { DialectName } from '../web.ts';
import { mapValues, toJson } from './values.ts';

export type PropertyMap = Readonly<Record<string, Variant>>;

/** An object's properties by interface, from all of its owners. */
export type Snapshot = Readonly<Record<string, PropertyMap>>;

type Fields = Record<string, unknown>;

export interface Dialect {
  value(wire: unknown): unknown;
  /** Some properties of one interface. `object` need hold only what `needsUnit` asks for. */
  properties(interfaceName: string, properties: PropertyMap, object: Snapshot): Fields;
  /** What a read of the whole object shows, out of all its properties. */
  overview(fields: Fields, object: Snapshot): Fields;
  /** Whether this interface's values depend on the sensor's unit. */
  needsUnit(interfaceName: string): boolean;
  /** Undoes `properties` for a value that is being written. */
  written(interfaceName: string, property: string, json: unknown, object: Snapshot): unknown;
}

const THRESHOLDS = [WarningThreshold.name, CriticalThreshold.name];
const LINKS = [AssociationDefinitions.name, LegacyAssociations.name];
const SCALED = /^(Value|M(in|ax)Value|(Warning|Critical)(High|Low))$/;

/** The power of ten in which hwmon counts each unit. */
const SCALES: Record<string, number> = { RPMS: 0, Watts: -6, Joules: -6 };
const USUAL_SCALE = -3;

const SENSOR_FIELDS = [
  ...['Value', 'Scale', 'Unit'],
  ...[WarningThreshold, CriticalThreshold, FanSpeed, FanPwm].flatMap((declared) => [
    ...declared.properties.keys(),
  ]),
];

const LOG_ENTRY_FIELDS = [
  'AdditionalData',
  'Id',
  'Message',
  'Resolved',
  'Severity',
  'Timestamp',
  'associations',
];

function scaleOf(object: Snapshot): number {
  const unit = String(object[SensorValue.name]?.Unit?.value).split('.').at(-1) ?? '';
  return SCALES[unit] ?? USUAL_SCALE;
}

const isScaled = (interfaceName: string): boolean =>
  interfaceName === SensorValue.name || THRESHOLDS.includes(interfaceName);

/** Objects publish their links under two names, and a dialect shows one. */
function linksAs(name: string, fields: Fields): Fields {
  const links = fields.Associations ?? fields.associations;
  return links === undefined ? {} : { [name]: links };
}

function scaled(interfaceName: string, properties: PropertyMap, scale: number): Fields {
  // The documented form has no way to say that a threshold is not set, and shows 0.
  const unknown = interfaceName === SensorValue.name ? null : 0;

  const entries = Object.entries(properties).map(([name, { signature, value }]) => {
    if (signature !== 'd' || !SCALED.test(name)) return [name, toJson(value, true)];
    return [name, Number.isFinite(value) ? Math.round(Number(value) * 10 ** -scale) : unknown];
  });
  return { ...('Unit' in properties && { Scale: scale }), ...Object.fromEntries(entries) };
}

const current: Dialect = {
  value: (wire) => toJson(wire, false),
  properties(interfaceName, properties) {
    const fields = mapValues(properties, current.value);
    return LINKS.includes(interfaceName) ? linksAs('Associations', fields) : fields;
  },
  overview: (fields) => fields,
  needsUnit: () => false,
  written: (_interfaceName, _property, json) => json,
};

const documents: Dialect = {
  value: (wire) => toJson(wire, true),

  properties(interfaceName, properties, object) {
    if (isScaled(interfaceName)) return scaled(interfaceName, properties, scaleOf(object));

    const fields = mapValues(properties, documents.value);
    if (interfaceName === LogEntry.name && properties.AdditionalData?.signature === 'a{ss}') {
      const pairs = Object.entries(fields.AdditionalData as Fields);
      fields.AdditionalData = pairs.map(([key, text]) => `${key}=${text}`).sort();
    }
    return LINKS.includes(interfaceName) ? linksAs('associations', fields) : fields;
  },

  overview(fields, object) {
    const shown = object[SensorValue.name]
      ? SENSOR_FIELDS
      : object[LogEntry.name] && LOG_ENTRY_FIELDS;
    if (!shown) return fields;
    return Object.fromEntries(Object.entries(fields).filter(([name]) => shown.includes(name)));
  },

  needsUnit: isScaled,

  written(interfaceName, property, json, object) {
    const isDouble = object[interfaceName]?.[property]?.signature === 'd';
    const needsScaling = isDouble && isScaled(interfaceName) && SCALED.test(property);
    return needsScaling && typeof json === 'number' ? json / 10 ** -scaleOf(object) : json;
  },
};

export const DIALECTS: Record<DialectName, Dialect> = { documents, current };

/** Every property of an object, whichever interface has it. */
export function flatten(dialect: Dialect, object: Snapshot): Fields {
  const parts = Object.entries(object).map(([name, map]) => dialect.properties(name, map, object));
  return Object.assign({}, ...parts);
}
