// Which property of a part each field of a FRU image holds.

import {
  Asset,
  AssetTag,
  BoardItem,
  ChassisItem,
  Revision,
} from '@pilotlight/interfaces/inventory';
import {
  decodeFru,
  ENGLISH,
  encodeFru,
  FRU_AREAS,
  FRU_FIELDS,
  type FruArea,
  type FruAreaName,
  type FruContent,
  type FruFieldName,
} from '@pilotlight/ipmi/fru';
import type { FruConfig } from './config.ts';
import { type Facts, merge, type Parts } from './facts.ts';

export type FactsOf = (part: string) => Facts;

const PROPERTIES: Partial<Record<FruFieldName, [owner: string, property: string]>> = {
  manufacturer: [Asset.name, 'Manufacturer'],
  name: [Asset.name, 'Model'],
  partNumber: [Asset.name, 'PartNumber'],
  serialNumber: [Asset.name, 'SerialNumber'],
  version: [Revision.name, 'Version'],
  assetTag: [AssetTag.name, 'AssetTag'],
};

/** SMBIOS, table 17. */
const CHASSIS_TYPES: Record<string, number> = { StandAlone: 0x11, RackMount: 0x17, Blade: 0x1c };
const UNKNOWN_CHASSIS = 0x02;

/** The areas that describe parts. A FRU of one part uses the product area or else the board's. */
function bindings({ areas, part }: FruConfig, hasProduct: boolean): [FruAreaName, string][] {
  const named = FRU_AREAS.flatMap((area): [FruAreaName, string][] =>
    areas[area] ? [[area, areas[area]]] : [],
  );
  return named.length > 0 ? named : [[hasProduct ? 'product' : 'board', part]];
}

/** Takes ISO 8601, also without its punctuation, as upstream writes it. */
function timeOf(date: unknown): number | undefined {
  const punctuated = String(date)
    .replace(/^(\d{4})(\d\d)(\d\d)/, '$1-$2-$3')
    .replace(/T(\d\d)(\d\d)(\d\d)/, 'T$1:$2:$3');
  return /^\d{4}-/.test(punctuated) ? Date.parse(punctuated) || undefined : undefined;
}

function filled(name: FruAreaName, area: FruArea, facts: Facts): FruArea {
  const fields = { ...area.fields };
  for (const field of FRU_FIELDS[name]) {
    const [owner, property] = PROPERTIES[field] ?? [];
    if (!owner || !property) continue;

    const text = String(facts[owner]?.[property] ?? '');
    if (text !== fields[field]?.text) fields[field] = { text, encoding: 'latin1' };
  }

  const madeAt = name === 'board' ? timeOf(facts[Asset.name]?.BuildDate) : undefined;
  return { ...area, fields, madeAt };
}

/** `content` with the parts' present values in the areas that it has. */
export function fill(config: FruConfig, content: FruContent, factsOf: FactsOf): FruContent {
  const result = { ...content };
  for (const [name, part] of bindings(config, content.product !== undefined)) {
    if (content[name]) result[name] = filled(name, content[name], factsOf(part));
  }
  return result;
}

/** The empty areas of a FRU that has never been written. */
export function blankContent(config: FruConfig, factsOf: FactsOf): FruContent {
  const isBoard = BoardItem.name in factsOf(config.part);

  const areas = bindings(config, !isBoard).map(([name, part]): [FruAreaName, FruArea] => {
    const type = CHASSIS_TYPES[String(factsOf(part)[ChassisItem.name]?.Type)] ?? UNKNOWN_CHASSIS;
    return [name, { code: name === 'chassis' ? type : ENGLISH, fields: {}, custom: [] }];
  });
  return Object.fromEntries(areas);
}

function differences(name: FruAreaName, area: FruArea, before: FruArea | undefined): Facts {
  const changes: Facts[] = FRU_FIELDS[name].map((field) => {
    const [owner, property] = PROPERTIES[field] ?? [];
    const text = area.fields[field]?.text ?? '';
    const isSame = text === (before?.fields[field]?.text ?? '');
    return owner && property && !isSame ? { [owner]: { [property]: text } } : {};
  });

  if (area.madeAt !== before?.madeAt) {
    const date = area.madeAt ? new Date(area.madeAt).toISOString().replace('.000', '') : '';
    changes.push({ [Asset.name]: { BuildDate: date } });
  }
  return merge(...changes);
}

/**
 * What `content` says that the parts do not. They are compared as an image would hold them, so that
 * writing back an image does not replace a long value with its shortened form.
 */
export function news(config: FruConfig, content: FruContent, factsOf: FactsOf): Parts {
  const entries = bindings(config, content.product !== undefined).flatMap(([name, part]) => {
    const area = content[name];
    if (!area) return [];

    const blank = { code: area.code, fields: {}, custom: [] };
    const known = decodeFru(encodeFru({ [name]: filled(name, blank, factsOf(part)) }));
    const changes = differences(name, area, known[name]);
    return Object.keys(changes).length > 0 ? [[part, changes]] : [];
  });
  return Object.fromEntries(entries);
}
