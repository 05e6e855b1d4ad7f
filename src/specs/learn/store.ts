// What programs have said of themselves, in the cache: a folder for each program, and a file for each subcommand.
// A file is written whole and renamed into place, so tabs need no lock. Losing one only means asking again.
import { mkdir, readdir, readFile, rename, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { digest } from "../../base/digest.ts";
import { cacheDirectory, type Environment } from "../../base/paths.ts";
import type { Machine } from "../../machine/machine.ts";
import type { Help } from "../help/index.ts";

/** Raise it when the reader of help texts improves, and every program is asked again. */
const VERSION = 1;
/** How long an answer is kept when the file cannot tell of an upgrade, or when the program said nothing. */
const DOUBTFUL_MS = 24 * 60 * 60 * 1000;

/** The argument parser that a compiled program holds. */
export type Build = "cobra" | "clap" | "other";

interface Subject {
  name: string;
  file: string;
  stamp: string;
  shim?: boolean;
}

interface Stored extends Subject {
  version: number;
  host: string;
  at: number;
  build?: Build;
  /** The subcommands that lead to `help`. */
  path?: string[];
  help?: Help;
}

/** A subcommand that has been learnt. */
export type Lesson = Pick<Stored, "name" | "file" | "stamp"> & { path: string[]; help: Help };

const learntDirectory = (env: Environment): string => join(cacheDirectory(env), "learnt");

export const isEmpty = ({ options, subcommands }: Help): boolean => options.length + subcommands.length === 0;

async function readStored(file: string): Promise<Stored | undefined> {
  try {
    const stored: Stored = JSON.parse(await readFile(file, "utf8"));
    const { help } = stored;
    const isWhole = !help || [help.options, help.subcommands, help.args, stored.path].every(Array.isArray);
    return stored.version === VERSION && isWhole ? stored : undefined;
  } catch {
    return undefined;
  }
}

/** The cache of one version of one program. */
export class LessonStore {
  private readonly folder: string;
  private readonly subject: Subject & { host: string };

  constructor(machine: Machine, shellEnv: Environment, { name, file, stamp, shim }: Subject) {
    this.subject = { name, file, stamp, shim, host: machine.host };
    const folder = `${name.replace(/[^\w.+-]/g, "_")}-${digest(`${machine.host}:${file}`)}`;
    this.folder = join(learntDirectory(machine.ownEnvironment(shellEnv)), folder);
  }

  async build(search: () => Promise<Build>): Promise<Build> {
    const known = (await this.read("build.json"))?.build;
    if (known) return known;
    const build = await search();
    await this.write("build.json", { build });
    return build;
  }

  async help(path: string[], ask: () => Promise<Help>): Promise<Help> {
    const name = `help-${digest(path.join(" "))}.json`;
    const known = await this.read(name);
    if (known?.help && known.path?.join(" ") === path.join(" ")) {
      const isDoubtful = this.subject.shim || isEmpty(known.help);
      if (!isDoubtful || Math.abs(Date.now() - known.at) < DOUBTFUL_MS) return known.help;
    }
    const help = await ask();
    await this.write(name, { path, help });
    return help;
  }

  private async read(name: string): Promise<Stored | undefined> {
    const stored = await readStored(join(this.folder, name));
    const { file, stamp, host } = this.subject;
    return stored?.file === file && stored.stamp === stamp && stored.host === host ? stored : undefined;
  }

  /** With a full or read-only disk, the answer still serves this tab. */
  private async write(name: string, fields: Partial<Stored>): Promise<void> {
    const file = join(this.folder, name);
    const draft = `${file}.${process.pid}.tmp`;
    try {
      await mkdir(this.folder, { recursive: true, mode: 0o700 });
      await writeFile(
        draft,
        JSON.stringify({ version: VERSION, ...this.subject, at: Date.now(), ...fields }),
      );
      await rename(draft, file);
    } catch {
      await rm(draft, { force: true }).catch(() => {});
    }
  }
}

/** Everything that this machine's programs have said, of whichever version. */
export async function storedLessons(env: Environment): Promise<Lesson[]> {
  const root = learntDirectory(env);
  const names = await readdir(root, { recursive: true }).catch(() => []);
  const lessons: Lesson[] = [];
  for (const name of names.filter((entry) => entry.endsWith(".json")).sort()) {
    const stored = await readStored(join(root, name));
    if (stored?.host === "" && stored.help && !isEmpty(stored.help)) lessons.push(stored as Lesson);
  }
  return lessons;
}
