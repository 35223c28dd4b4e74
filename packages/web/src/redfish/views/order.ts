/** `fan2` before `fan10`. Intl would do this too, but a board's Node may be built without it. */
export function inNaturalOrder(names: Iterable<string>): string[] {
  const keyOf = (name: string): string => name.replace(/\d+/g, (run) => run.padStart(12, '0'));
  return [...names]
    .map((name) => [keyOf(name), name] as const)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([, name]) => name);
}
