import { evictOldest } from "../../base/collections.ts";
import type { Environment } from "../../base/paths.ts";
import { stampOf } from "../../base/stamp.ts";
import { readCommands } from "./commands.ts";
import { layOut } from "./layout.ts";
import { findPage, manRoots, sectionDirectories } from "./locate.ts";
import { readOptions } from "./options.ts";
import { readPage } from "./page.ts";

interface Entry {
  /** Stamps of the section directories: while they hold, no page was added or removed. */
  directories: string;
  page: string | undefined;
  stamps: Map<string, string | undefined>;
  spec: Promise<Fig.Subcommand | undefined>;
}

// More commands than one sitting uses; at some 20 kB a page this stays under a megabyte.
const MAX_ENTRIES = 40;

const entries = new Map<string, Entry>();
const rootsByEnvironment = new WeakMap<Environment, string[]>();

/** What a page's source says of a command. */
export function readSpec(source: string, name: string): Fig.Subcommand {
  const { subcommands, rest } = readCommands(layOut(source), name);
  return { name, options: readOptions(rest), subcommands };
}

function load(name: string, page: string | undefined, directories: string, env: Environment): Entry {
  const stamps: Entry["stamps"] = new Map();
  const source = page && readPage(page, env, (file) => stamps.set(file, stampOf(file))).catch(() => "");
  const spec = Promise.resolve(source).then((text) => (text ? readSpec(text, name) : undefined));
  return { directories, page, stamps, spec };
}

/** A spec from the installed man page of a command, such as `["git", "log"]`. The same until the page changes. */
export function manSpec(commandPath: string[], env: Environment): Promise<Fig.Subcommand | undefined> {
  const roots = rootsByEnvironment.get(env) ?? manRoots(env);
  rootsByEnvironment.set(env, roots);
  const directories = sectionDirectories(roots)
    .map((directory) => stampOf(directory))
    .join();

  const key = commandPath.join(" ");
  let entry = entries.get(key);
  const page = entry?.directories === directories ? entry.page : findPage(commandPath, roots);
  if (!entry || entry.page !== page || [...entry.stamps].some(([file, stamp]) => stampOf(file) !== stamp)) {
    entry = load(key, page, directories, env);
  }
  entry.directories = directories;
  entries.delete(key);
  entries.set(key, entry);
  evictOldest(entries, MAX_ENTRIES);
  return entry.spec;
}
