import { dirname, isAbsolute, join } from "node:path";
import type { Environment } from "../../base/paths.ts";
import { readText } from "../../machine/files.ts";
import type { Machine } from "../../machine/machine.ts";

const SYSTEM_ROOTS = ["/usr/local/share/man", "/usr/local/man", "/usr/share/man", "/opt/homebrew/share/man"];
/** Where macOS keeps git, make and the compilers: the folder that `xcode-select` chose, and then its defaults. */
const DEVELOPER_FOLDERS = [
  "/var/db/xcode_select_link",
  "/Applications/Xcode.app/Contents/Developer",
  "/Library/Developer/CommandLineTools",
];
const DEVELOPER_ROOTS = ["usr/share/man", "Toolchains/XcodeDefault.xctoolchain/usr/share/man"];
const CONFIG_FILES = ["/etc/manpath.config", "/etc/man_db.conf", "/etc/man.conf"];

/** Commands, administration and games, each with the endings that some distributions add to the number. */
const SECTIONS = new Map([
  ["1", ["ssl", "p", "posix", "m", "x"]],
  ["8", ["ssl"]],
  ["6", []],
]);
const USUAL_COMPRESSIONS = ["", ".gz"];
const COMPRESSIONS = [...USUAL_COMPRESSIONS, ".bz2", ".xz", ".zst", ".lzma", ".Z"];

/** A folder such as /usr/share/man/man1. While its stamp holds, no page was added or removed. */
export interface SectionFolder {
  path: string;
  section: string;
  stamp: string;
}

/** The folders that `man`'s own config names. */
export async function configuredRoots(machine: Machine): Promise<string[]> {
  const text = (await Promise.all(CONFIG_FILES.map((file) => readText(machine, file)))).join("\n");
  return Array.from(
    text.matchAll(/^(?:MANDATORY_MANPATH|MANPATH|manpath)[ \t]+(\S+)/gm),
    ([, root = ""]) => root,
  );
}

/** Where `man` looks, in order. As there, an empty entry in `MANPATH` stands for the usual places. */
export async function manRoots(machine: Machine, env: Environment, configured: string[]): Promise<string[]> {
  const besidePath = (env.PATH ?? "")
    .split(":")
    .flatMap((bin) => [join(dirname(bin), "share/man"), join(dirname(bin), "man"), join(bin, "man")]);
  const developerFolders =
    machine.platform === "darwin" ? [env.DEVELOPER_DIR ?? "", ...DEVELOPER_FOLDERS] : [];
  const developer = developerFolders.flatMap((folder) => DEVELOPER_ROOTS.map((root) => join(folder, root)));
  const usual = [...besidePath, ...configured, ...SYSTEM_ROOTS, ...developer];
  const named = (env.MANPATH ?? "").split(":").flatMap((root) => (root === "" ? usual : root));
  const candidates = [...new Set(named)].filter((root) => isAbsolute(root));
  const rootInfos = await machine.stat(candidates);
  return candidates.filter((_, at) => rootInfos[at]);
}

/** The folders that hold commands' pages. */
export async function sectionFolders(
  machine: Machine,
  env: Environment,
  configured: string[],
): Promise<SectionFolder[]> {
  const roots = await manRoots(machine, env, configured);
  const folders = [...SECTIONS.keys()].flatMap((section) =>
    roots.map((root) => ({ path: join(root, `man${section}`), section })),
  );
  const infos = await machine.stat(folders.map(({ path }) => path));
  return folders.flatMap((folder, at) => (infos[at] ? { ...folder, stamp: infos[at].stamp } : []));
}

/** The first of these files that exists, with whichever compression it has. */
export async function firstPage(
  machine: Machine,
  paths: string[],
  compressions = COMPRESSIONS,
): Promise<string | undefined> {
  const files = paths.flatMap((path) => compressions.map((ending) => path + ending));
  const infos = await machine.stat(files);
  return files.find((_, at) => infos[at]);
}

/** Typed text must name a file in a man folder and nothing else. */
const namesPage = (commandPath: string[]): boolean =>
  commandPath.length > 0 && commandPath.every((word) => /^[\w[][\w.+:@-]*$/.test(word));

/** The page for a command or a subcommand: `git log` is in git-log.1, and some tools join with `_`. */
export async function findPage(
  machine: Machine,
  commandPath: string[],
  folders: SectionFolder[],
): Promise<string | undefined> {
  if (!namesPage(commandPath)) return undefined;
  const names = [...new Set([commandPath.join("-"), commandPath.join("_")])];
  const paths = (endingsOf: (section: string) => string[]): string[] =>
    folders.flatMap(({ path, section }) =>
      names.flatMap((name) => endingsOf(section).map((ending) => join(path, `${name}.${section}${ending}`))),
    );
  // Nearly every page has one of the few usual names, and the rare ones are twenty times as many.
  return (
    (await firstPage(
      machine,
      paths(() => [""]),
      USUAL_COMPRESSIONS,
    )) ??
    firstPage(
      machine,
      paths((section) => ["", ...(SECTIONS.get(section) ?? [])]),
    )
  );
}
