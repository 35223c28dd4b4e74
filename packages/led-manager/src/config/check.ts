import {
  type Checked,
  ConfigError,
  ConfigFile,
  type ConfigIssue,
  type KeyPath,
} from '@pilotlight/service/config';
import { type Action, type Group, STATE_GROUPS } from '../model.ts';
import { readGroups, type WrittenGroup } from './formats.ts';

const NAME = /^\w{1,128}$/;
const MAX_GROUPS = 2048;
const MAX_FAULTS_SHOWN = 20;

type Complain = (at: KeyPath, reason: string) => void;

function checkNames(named: readonly { name: string; at: KeyPath }[], complain: Complain): void {
  const seen = new Set<string>();

  for (const { name, at } of named) {
    if (!NAME.test(name)) complain(at, `"${name}" is not 1 to 128 letters, digits or underscores`);
    else if (seen.has(name)) complain(at, `${name} is defined twice`);
    seen.add(name);
  }
}

function checkGroupPriorities(groups: readonly WrittenGroup[], complain: Complain): void {
  const holders = new Map<number, string>();

  for (const { name, priority, members, at } of groups) {
    if (priority === undefined) {
      if (members.length > 0) complain(at, 'needs a Priority other than 0, as other groups have');
    } else if (holders.has(priority)) {
      complain([...at, 'Priority'], `${holders.get(priority)} has priority ${priority} already`);
    } else {
      holders.set(priority, name);
    }

    for (const member of members.filter((candidate) => candidate.priority)) {
      complain([...member.at, 'Priority'], 'either groups or LEDs have priorities, not both');
    }
  }
}

/** The priority of each LED that states one anywhere. */
function ledPriorities(groups: readonly WrittenGroup[], complain: Complain): Map<string, Action> {
  const priorities = new Map<string, Action>();
  const sources = new Map<string, string>();

  for (const { name, members } of groups) {
    for (const { led, priority, at } of members) {
      const earlier = priorities.get(led);
      if (!priority || priority === earlier) continue;

      if (earlier) {
        complain([...at, 'Priority'], `${led} has priority ${earlier} in ${sources.get(led)}`);
      } else {
        priorities.set(led, priority);
        sources.set(led, name);
      }
    }
  }
  return priorities;
}

/** The groups that a file defines, with the mandatory ones added. Throws ConfigError. */
function checkGroups(file: ConfigFile): Checked<Group[]> {
  const { value: written, warnings } = readGroups(file);
  const faults: ConfigIssue[] = [];
  const complain: Complain = (at, reason) => {
    if (faults.length < MAX_FAULTS_SHOWN) faults.push(file.issueAt(at, reason));
  };

  if (written.length > MAX_GROUPS) complain([], `the limit is ${MAX_GROUPS} groups`);
  checkNames(written, complain);
  for (const { members } of written) {
    checkNames(
      members.map(({ led, at }) => ({ name: led, at })),
      complain,
    );
  }

  const ranksGroups = written.some(({ priority }) => priority !== undefined);
  if (ranksGroups) checkGroupPriorities(written, complain);
  const priorities = ranksGroups ? undefined : ledPriorities(written, complain);
  if (faults.length > 0) throw new ConfigError(...faults);

  const groups: Group[] = written.map(({ name, priority, members }) => ({
    name,
    priority,
    members: members.map(({ at: _, ...member }) => ({
      ...member,
      priority: priorities && (priorities.get(member.led) ?? 'Blink'),
    })),
  }));

  for (const name of STATE_GROUPS.filter((name) => !groups.some((group) => group.name === name))) {
    warnings.push(file.issueAt([], `there is no group ${name}; it is added with no LEDs`));
    groups.push({ name, members: [] });
  }
  return { value: groups, warnings };
}

export async function loadGroups(path: string): Promise<Checked<Group[]>> {
  return checkGroups(await ConfigFile.read(path));
}
