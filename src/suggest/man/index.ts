import type { Environment } from "../../config/paths.ts";
import { stampOf } from "../custom/stamp.ts";
import type { SourceContext } from "../source.ts";
import { findPage, manRoots, sectionDirectories } from "./locate.ts";
import { readOptions } from "./options.ts";
import { readPage } from "./page.ts";

interface Entry {
  /** Stamps of the section directories: while they hold, no page was added or removed. */
  directories: string;
  page: string | undefined;
  stamps: Map<string, string | undefined>;
  options: Promise<Fig.Option[]>;
}

// More commands than one sitting uses; at some 20 kB a page this stays under a megabyte.
const MAX_ENTRIES = 40;
const NO_OPTIONS: Fig.Option[] = [];

const entries = new Map<string, Entry>();
const rootsByEnvironment = new WeakMap<Environment, string[]>();

function load(page: string | undefined, directories: string, env: Environment): Entry {
  const stamps: Entry["stamps"] = new Map();
  const options = page
    ? readPage(page, env, (file) => stamps.set(file, stampOf(file))).then(readOptions, () => NO_OPTIONS)
    : Promise.resolve(NO_OPTIONS);
  return { directories, page, stamps, options };
}

/** The options in the installed man page of a command, such as `["git", "log"]`. The same array until it changes. */
export function manOptions(commandPath: string[], { state: { env } }: SourceContext): Promise<Fig.Option[]> {
  const roots = rootsByEnvironment.get(env) ?? manRoots(env);
  rootsByEnvironment.set(env, roots);
  const directories = sectionDirectories(roots)
    .map((directory) => stampOf(directory))
    .join();

  const key = commandPath.join(" ");
  let entry = entries.get(key);
  const page = entry?.directories === directories ? entry.page : findPage(commandPath, roots);
  if (!entry || entry.page !== page || [...entry.stamps].some(([file, stamp]) => stampOf(file) !== stamp)) {
    entry = load(page, directories, env);
  }
  entry.directories = directories;
  entries.delete(key);
  entries.set(key, entry);
  if (entries.size > MAX_ENTRIES) entries.delete(entries.keys().next().value as string);
  return entry.options;
}
