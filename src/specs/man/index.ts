// A spec from a man page's own source, in the man or mdoc macros. Neither the program nor `man` is run.
//
// Pages are found on MANPATH, or else beside each folder of PATH and in the system's usual places, in sections 1, 8
// and 6, and in English. Subcommands come from a page's list of commands, from its synopsis, and from pages such as
// git-shortlog: those that only the prose names are missed. An option and its value in one font, as in `-Olevel`,
// are read as one name.
import { evictOldest } from "../../base/collections.ts";
import type { Environment } from "../../base/paths.ts";
import type { Machine } from "../../machine/machine.ts";
import { namesOf } from "../walk/merge.ts";
import { readCommands } from "./commands.ts";
import { layOut } from "./layout.ts";
import { configuredRoots, findPage, type SectionFolder, sectionFolders } from "./locate.ts";
import { readOptions } from "./options.ts";
import { type PageSource, readPage } from "./page.ts";
import { readSubpages } from "./subpages.ts";
import { readSynopsis } from "./synopsis.ts";

interface Entry {
  /** The section folders and their stamps when the page was looked for. */
  folders: string;
  page: string | undefined;
  stamps: PageSource["stamps"];
  spec: Fig.Subcommand | undefined;
  subcommands?: Promise<Fig.Subcommand[]>;
}

// More commands than one sitting uses; at some 20 kB a page this stays under a megabyte.
const MAX_ENTRIES = 40;
// On another host, looking at the folders takes two round trips, and Tab would wait for them at every prompt.
const REMOTE_RECHECK_MS = 60_000;

/** What a page's source says of a command. */
export function readSpec(source: string, name: string): Fig.Subcommand {
  const blocks = layOut(source);
  const { subcommands, rest } = readCommands(blocks, name);
  const options = readOptions(rest);
  const synopsis = readSynopsis(blocks, name);
  const listed = new Set(options.flatMap(namesOf));
  return {
    name,
    options: [
      ...options,
      ...synopsis.options.filter((option) => !namesOf(option).some((word) => listed.has(word))),
    ],
    subcommands: subcommands.length > 0 ? subcommands : synopsis.subcommands.map((word) => ({ name: word })),
  };
}

/** A machine's installed man pages. Each is read once, until it changes. */
export class ManPages {
  private readonly entries = new Map<string, Entry>();
  private roots: Promise<string[]> | undefined;
  /** The shell reports a new environment at each prompt, so the folders are looked at once for each. */
  private latest: { env: Environment; at: number; folders: Promise<SectionFolder[]> } | undefined;

  constructor(private readonly machine: Machine) {}

  /** A spec from the page of a command, such as `["git", "log"]`. */
  async spec(commandPath: string[], env: Environment): Promise<Fig.Subcommand | undefined> {
    return (await this.entry(commandPath, env)).spec;
  }

  /** The subcommands that the command's page lists, and those that have pages of their own. */
  async subcommands(commandPath: string[], env: Environment): Promise<Fig.Subcommand[]> {
    const entry = await this.entry(commandPath, env);
    if (!entry.spec) return [];
    const listed = entry.spec.subcommands ?? [];
    entry.subcommands ??= this.folders(env)
      .then((folders) => readSubpages(this.machine, commandPath, new Set(listed.flatMap(namesOf)), folders))
      .then((others) => [...listed, ...others]);
    return entry.subcommands;
  }

  private folders(env: Environment): Promise<SectionFolder[]> {
    this.roots ??= configuredRoots(this.machine);
    const { latest, machine } = this;
    const isRecent = machine.host !== "" && latest && Date.now() - latest.at < REMOTE_RECHECK_MS;
    if (
      latest?.env === env ||
      (isRecent && latest.env.PATH === env.PATH && latest.env.MANPATH === env.MANPATH)
    )
      return latest.folders;
    this.latest = {
      env,
      at: Date.now(),
      folders: this.roots.then((roots) => sectionFolders(machine, env, roots)),
    };
    return this.latest.folders;
  }

  private async entry(commandPath: string[], env: Environment): Promise<Entry> {
    const { machine, entries } = this;
    const key = commandPath.join(" ");
    const found = await this.folders(env);
    const folders = JSON.stringify(found);
    let entry = entries.get(key);
    const page = entry?.folders === folders ? entry.page : await findPage(machine, commandPath, found);
    // An upgrade renames the new page into its folder, which is enough to go by where a look costs a round trip.
    const seemsCurrent = machine.host !== "" && entry?.folders === folders;
    if (!entry || entry.page !== page || !(seemsCurrent || (await this.isCurrent(entry)))) {
      const source = page ? await readPage(machine, page) : undefined;
      const spec = source?.text ? readSpec(source.text, key) : undefined;
      entry = { folders, page, stamps: source?.stamps ?? new Map(), spec };
    } else if (entry.folders !== folders) {
      entry = { ...entry, folders, subcommands: undefined };
    }
    entries.delete(key);
    entries.set(key, entry);
    evictOldest(entries, MAX_ENTRIES);
    return entry;
  }

  private async isCurrent({ stamps }: Entry): Promise<boolean> {
    const infos = await this.machine.stat([...stamps.keys()]);
    return [...stamps.values()].every((stamp, at) => stamp === infos[at]?.stamp);
  }
}
