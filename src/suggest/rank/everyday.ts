import { DEFAULT_PRIORITY } from "../offer.ts";

/** The subcommands that most programs' users run daily, likeliest first. */
const NAMES =
  `status run up install build list ls start restart stop test get logs ps exec add push pull pop apply
  update upgrade down show create init search remove uninstall enable disable describe login`.split(/\s+/);

/** Each is below 51, so that any priority from a spec outranks them. */
const PRIORITIES = new Map(NAMES.map((name, at) => [name, DEFAULT_PRIORITY + 0.9 - at / 50]));

/** The priority of a subcommand that its spec gives none. */
export const everydayPriority = (names: string[]): number =>
  Math.max(DEFAULT_PRIORITY, ...names.map((name) => PRIORITIES.get(name) ?? 0));
