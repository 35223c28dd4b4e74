// A board's inventory.yaml.

import { type Interface, isObjectPath } from '@pilotlight/bus';
import { INVENTORY_PATH } from '@pilotlight/interfaces/inventory';
import { FRU_AREAS, type FruAreaName } from '@pilotlight/ipmi/fru';
import { messageOf } from '@pilotlight/service';
import {
  type Checked,
  ConfigError,
  type ConfigFile,
  type ConfigIssue,
} from '@pilotlight/service/config';
import * as z from 'zod';
import { BASIC, DECORATORS, INTERFACES, KINDS } from './catalog.ts';
import { type Facts, type Parts, toValue } from './facts.ts';

export const MAX_PARTS = 2048;
const MAX_PATH_LENGTH = 200;

/** 255 is reserved by IPMI. */
const MAX_FRU_ID = 254;
export const MAX_FRU_BYTES = 32 * 1024;
const USUAL_FRU_BYTES = 1024;

export interface FruConfig {
  id: number;
  /** The part whose FRU this is. */
  part: string;
  size: number;
  /** A file with its first content. */
  image?: string;
  /** The part that each area describes. If none is named, one area describes `part`. */
  areas: Partial<Record<FruAreaName, string>>;
}

export interface PresenceLine {
  part: string;
  file: string;
  activeLow: boolean;
}

export interface InventoryConfig {
  parts: Parts;
  frus: FruConfig[];
  presence: PresenceLine[];
}

const PROPERTY_NAMES = [...INTERFACES.values()].flatMap((one) => [...one.properties.keys()]);

const Part = z.object({
  ...Object.fromEntries(PROPERTY_NAMES.map((name) => [name, z.unknown().optional()])),
  kind: z.enum(Object.keys(KINDS) as (keyof typeof KINDS)[]).optional(),
  presence: z.object({ file: z.string(), activeLow: z.boolean().default(false) }).optional(),
  fru: z
    .object({
      id: z.int().min(0).max(MAX_FRU_ID),
      size: z.int().min(USUAL_FRU_BYTES).max(MAX_FRU_BYTES).default(USUAL_FRU_BYTES),
      image: z.string().optional(),
      chassis: z.string().optional(),
      board: z.string().optional(),
      product: z.string().optional(),
    })
    .optional(),
});

type Fault = (keys: string[], reason: string) => void;

/** A path below the inventory's root, however much of its start was written. */
export function partPath(written: string): string {
  const rooted = `/${written}`.replace(/^\/+/, '/');
  return rooted.startsWith(`${INVENTORY_PATH}/`) ? rooted.slice(INVENTORY_PATH.length) : rooted;
}

/** Why this cannot be a part's path, if it cannot. */
export function faultOfPath(path: string): string | undefined {
  if (path.length > MAX_PATH_LENGTH) return `a path has at most ${MAX_PATH_LENGTH} characters`;
  if (path === '/' || !isObjectPath(path)) return 'a path is letters, digits and _, joined by /';
  return undefined;
}

function factsOf(own: readonly Interface[], properties: object, fault: Fault): Facts {
  const facts: Facts = Object.fromEntries(own.map(({ name }) => [name, {}]));

  for (const [property, given] of Object.entries(properties)) {
    if (given === undefined || given === null) continue;

    const declared = [...own, ...BASIC, ...DECORATORS].find((one) => one.properties.has(property));
    const type = declared?.properties.get(property);
    try {
      if (!declared || !type) throw new Error('a part of this kind has no such property');
      facts[declared.name] = { ...facts[declared.name], [property]: toValue(type, given) };
    } catch (error) {
      fault([property], messageOf(error));
    }
  }
  return facts;
}

/** Throws ConfigError. */
export function readInventoryConfig(file: ConfigFile): Checked<InventoryConfig> {
  const { value: written, warnings } = file.parse(z.record(z.string(), Part.prefault({})));
  const config: InventoryConfig = { parts: {}, frus: [], presence: [] };
  const paths = Object.keys(written).map(partPath);
  const faults: ConfigIssue[] = [];
  if (paths.length > MAX_PARTS) {
    throw new ConfigError(file.issueAt([], `the limit is ${MAX_PARTS} parts`));
  }

  for (const [key, { kind, presence, fru, ...properties }] of Object.entries(written)) {
    const fault: Fault = (keys, reason) => void faults.push(file.issueAt([key, ...keys], reason));
    const part = partPath(key);
    const badPath = part in config.parts ? 'this part is listed twice' : faultOfPath(part);
    if (badPath) fault([], badPath);

    config.parts[part] = factsOf(kind ? KINDS[kind] : [], properties, fault);
    if (presence) config.presence.push({ part, ...presence });
    if (!fru) continue;

    const { id, size, image } = fru;
    const twin = config.frus.find((other) => other.id === id);
    if (twin) fault(['fru', 'id'], `${twin.part} has this id too`);

    const areas: FruConfig['areas'] = {};
    for (const area of FRU_AREAS) {
      if (fru[area] === undefined) continue;
      const described = partPath(fru[area]);
      if (!paths.includes(described)) fault(['fru', area], `there is no part ${described}`);
      if (Object.values(areas).includes(described))
        fault(['fru', area], 'a part has only one area');
      areas[area] = described;
    }
    config.frus.push({ id, part, size, image, areas });
  }

  if (faults.length > 0) throw new ConfigError(...faults, ...warnings);
  return { value: config, warnings };
}
