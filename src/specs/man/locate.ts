import { readFileSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import type { Environment } from "../../base/paths.ts";
import { stampOf } from "../../base/stamp.ts";

const SYSTEM_ROOTS = [
  "/usr/local/share/man",
  "/usr/local/man",
  "/usr/share/man",
  "/opt/homebrew/share/man",
  "/Library/Developer/CommandLineTools/usr/share/man",
];
const CONFIG_FILES = ["/etc/manpath.config", "/etc/man_db.conf", "/etc/man.conf"];

/** Commands, administration and games, each with the endings that distributions add to the number. */
const SECTIONS = new Map([
  ["1", ["", "ssl", "p", "posix", "m", "x"]],
  ["8", ["", "ssl"]],
  ["6", [""]],
]);
const COMPRESSIONS = ["", ".gz", ".bz2", ".xz", ".zst", ".lzma", ".Z"];

let configuredRoots: string[] | undefined;

function readConfiguredRoots(): string[] {
  return CONFIG_FILES.flatMap((file) => {
    try {
      const lines = readFileSync(file, "utf8").matchAll(
        /^(?:MANDATORY_MANPATH|MANPATH|manpath)[ \t]+(\S+)/gm,
      );
      return Array.from(lines, ([, root = ""]) => root);
    } catch {
      return [];
    }
  });
}

/** Where `man` looks. As there, an empty entry in `MANPATH` stands for the usual places. */
export function manRoots(env: Environment): string[] {
  const usual = (): string[] => {
    configuredRoots ??= readConfiguredRoots();
    const besidePath = (env.PATH ?? "")
      .split(":")
      .flatMap((bin) => [join(dirname(bin), "share/man"), join(dirname(bin), "man"), join(bin, "man")]);
    return [...besidePath, ...configuredRoots, ...SYSTEM_ROOTS];
  };
  const roots = (env.MANPATH ?? "").split(":").flatMap((root) => (root === "" ? usual() : root));
  return [...new Set(roots)].filter((root) => isAbsolute(root) && stampOf(root) !== undefined);
}

export function sectionDirectories(roots: string[]): string[] {
  return [...SECTIONS.keys()].flatMap((section) => roots.map((root) => join(root, `man${section}`)));
}

/** The file at this path, with whichever compression it has. */
export function withCompression(path: string): string | undefined {
  return COMPRESSIONS.map((ending) => path + ending).find((file) => stampOf(file) !== undefined);
}

/** The page for a command or a subcommand: `git log` is in git-log.1, and some tools join with `_`. */
export function findPage(commandPath: string[], roots: string[]): string | undefined {
  // Typed text must name a file in a man directory and nothing else.
  if (commandPath.length === 0 || !commandPath.every((word) => /^[\w[][\w.+:@-]*$/.test(word)))
    return undefined;
  const names = new Set([commandPath.join("-"), commandPath.join("_")]);
  for (const [section, endings] of SECTIONS) {
    for (const root of roots) {
      const directory = join(root, `man${section}`);
      if (stampOf(directory) === undefined) continue;
      for (const file of [...names].flatMap((name) => endings.map((end) => `${name}.${section}${end}`))) {
        const page = withCompression(join(directory, file));
        if (page) return page;
      }
    }
  }
  return undefined;
}
