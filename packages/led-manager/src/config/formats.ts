// Upstream's two ways to write groups, read into one shape that remembers where each part stood.

import { LedAction, ledObjectName } from '@pilotlight/interfaces/led';
import type { Checked, ConfigFile, KeyPath } from '@pilotlight/service/config';
import * as z from 'zod';
import type { Group, Member } from '../model.ts';

export interface WrittenMember extends Member {
  at: KeyPath;
}

export interface WrittenGroup extends Group {
  at: KeyPath;
  members: WrittenMember[];
}

const action = z.enum(LedAction.members);
const period = z.int().min(0).max(0xffff).optional();
const groupPriority = z.int().optional();

const Settings = z.object({
  Action: action.default('Off'),
  DutyOn: z.int().min(0).max(100).default(50),
  Period: period,
  /** The first name of Period, and in milliseconds too. */
  Frequency: period,
  Priority: action.optional(),
});

const JsonFormat = z.object({
  version: z.literal(1).optional(),
  leds: z
    .array(
      z.object({
        group: z.string(),
        Priority: groupPriority,
        members: z.array(Settings.extend({ Name: z.string() })).default([]),
      }),
    )
    .default([]),
});

const YamlFormat = z.record(
  z.string(),
  z.object({ Priority: groupPriority }).catchall(Settings.prefault({})).prefault({}),
);

function memberOf(led: string, settings: z.infer<typeof Settings>, at: KeyPath): WrittenMember {
  const { Action: action, DutyOn: dutyOn, Period, Frequency, Priority: priority } = settings;
  return { led, action, dutyOn, periodMs: Period ?? Frequency ?? 0, priority, at };
}

function readJson(file: ConfigFile): Checked<WrittenGroup[]> {
  const { value, warnings } = file.parse(JsonFormat);

  const groups = value.leds.map(({ group, Priority, members }, index) => ({
    name: group,
    priority: Priority || undefined,
    at: ['leds', index],
    members: members.map((member, place) =>
      memberOf(member.Name, member, ['leds', index, 'members', place]),
    ),
  }));
  return { value: groups, warnings };
}

function readYaml(file: ConfigFile): Checked<WrittenGroup[]> {
  const { value, warnings } = file.parse(YamlFormat);

  const groups = Object.entries(value).map(([group, { Priority, ...leds }]) => ({
    name: ledObjectName(group),
    priority: Priority || undefined,
    at: [group],
    members: Object.entries(leds).map(([led, settings]) =>
      memberOf(ledObjectName(led), settings, [group, led]),
    ),
  }));
  return { value: groups, warnings };
}

/** The content tells the format, as either can be written in the other's syntax. */
export function readGroups(file: ConfigFile): Checked<WrittenGroup[]> {
  const isJsonFormat = file.keys().some((key) => /^(leds|version)$/i.test(key));
  return isJsonFormat ? readJson(file) : readYaml(file);
}
