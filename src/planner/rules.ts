/** The special rules that are no claim. docs/method.md says what each is worth. */
export const RULES = [
  'fewest-first',
  'second-pass',
  'handover',
  'hidden-horizon',
  'blind-edge',
  'look-aside',
  'map-trial',
  'clutter-map',
  'rest',
  'starved-among-resting',
  'starved-by-hidden-misses',
] as const;

/** For the benchmark that measures them: the claims and rules to go without, and those that have had a say. */
export const switches: { off: Set<string>; used?: Set<string> } = { off: new Set() };

/** Ask only where the claim or rule would apply. */
export function isOn(name: (typeof RULES)[number] | (string & {})): boolean {
  switches.used?.add(name);
  return switches.off.size === 0 || !switches.off.has(name);
}
