// The cache of programs' parsed help: a folder for each program, and a file for each subcommand.
// A file is written whole and renamed into place, so tabs need no lock. Losing one only means asking again.
import { constants, lstatSync, rmSync, statSync } from "node:fs";
import { readdir, readFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { digest } from "../../base/digest.ts";
import { cacheDirectory, type Environment } from "../../base/paths.ts";
import { writeWhole } from "../../base/write-whole.ts";
import type { Machine } from "../../machine/machine.ts";
import { type Help, isEmpty } from "../help/index.ts";

/** Raise it when an entry's shape changes, and every program is asked again. */
const VERSION = 1;
/** How long an answer is kept when the file cannot tell of an upgrade, or when the program said nothing. */
const SHORT_TTL_MS = 24 * 60 * 60 * 1000;

/** The argument parser that a compiled program holds. */
export type Parser = (typeof PARSERS)[number];
const PARSERS = ["cobra", "clap", "other"] as const;

interface ProgramFile {
  name: string;
  file: string;
  stamp: string;
  shim?: boolean;
}

interface Entry extends ProgramFile {
  version: number;
  host: string;
  at: number;
  build?: Parser;
  /** The subcommands that lead to `help`. */
  path?: string[];
  help?: Help;
  /** Of `help`, so that damage which is still valid JSON is noticed. The first release wrote none. */
  checksum?: string;
}

/** A subcommand that has been learnt. */
export type CachedHelp = Pick<Entry, "name" | "file" | "stamp"> & { path: string[]; help: Help };

const learntDirectory = (env: Environment): string => join(cacheDirectory(env), "learnt");

const checksumOf = (help: Help | undefined): string => digest(JSON.stringify(help ?? null));

async function readEntry(file: string): Promise<Entry | undefined> {
  try {
    const stored: Entry = JSON.parse(await readFile(file, { encoding: "utf8", flag: constants.O_NONBLOCK }));
    const { help, checksum } = stored;
    if (checksum !== undefined && checksum !== checksumOf(help)) return undefined;
    const isWhole = !help || [help.options, help.subcommands, help.args, stored.path].every(Array.isArray);
    return stored.version === VERSION && isWhole ? stored : undefined;
  } catch {
    return undefined;
  }
}

/** The cache of one version of one program. */
export class HelpCache {
  private readonly folder: string;
  private readonly program: ProgramFile & { host: string };

  constructor(machine: Machine, shellEnv: Environment, { name, file, stamp, shim }: ProgramFile) {
    this.program = { name, file, stamp, shim, host: machine.host };
    const folder = `${name.replace(/[^\w.+-]/g, "_")}-${digest(`${machine.host}:${file}`)}`;
    this.folder = join(learntDirectory(machine.ownEnvironment(shellEnv)), folder);
  }

  async parser(search: () => Promise<Parser>): Promise<Parser> {
    const known = (await this.read("build.json"))?.build;
    if (known && PARSERS.includes(known)) return known;
    const build = await search();
    this.write("build.json", { build });
    return build;
  }

  async help(path: string[], ask: () => Promise<Help>): Promise<Help> {
    const name = `help-${digest(path.join(" "))}.json`;
    const known = await this.read(name);
    if (known?.help && known.path?.join(" ") === path.join(" ")) {
      const expires = this.program.shim || isEmpty(known.help);
      if (!expires || Math.abs(Date.now() - known.at) < SHORT_TTL_MS) return known.help;
    }
    const help = await ask();
    this.write(name, { path, help });
    return help;
  }

  private async read(name: string): Promise<Entry | undefined> {
    const stored = await readEntry(join(this.folder, name));
    const { file, stamp, host } = this.program;
    return stored?.file === file && stored.stamp === stamp && stored.host === host ? stored : undefined;
  }

  private write(name: string, fields: Partial<Entry>): void {
    const entry = {
      version: VERSION,
      ...this.program,
      at: Date.now(),
      ...fields,
      checksum: checksumOf(fields.help),
    };
    const file = join(this.folder, name);
    try {
      // A file where a folder belongs, or the reverse, would fail every write from now on.
      for (const folder of [dirname(this.folder), this.folder])
        if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) rmSync(folder, { force: true });
      if (lstatSync(file, { throwIfNoEntry: false })?.isDirectory()) rmSync(file, { recursive: true });
      writeWhole(file, JSON.stringify(entry));
    } catch {
      // With a full or read-only disk, the answer still serves this tab.
    }
  }
}

/** All the cached help of this machine's programs, of any version. */
export async function allCachedHelp(env: Environment): Promise<CachedHelp[]> {
  const root = learntDirectory(env);
  const names = await readdir(root, { recursive: true }).catch(() => []);
  const entries: CachedHelp[] = [];
  for (const name of names.filter((entry) => entry.endsWith(".json")).sort()) {
    const stored = await readEntry(join(root, name));
    if (stored?.host === "" && stored.help && !isEmpty(stored.help)) entries.push(stored as CachedHelp);
  }
  return entries;
}
