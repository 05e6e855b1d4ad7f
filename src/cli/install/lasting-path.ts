// Some package managers keep each version in a folder of its own, and leave the old one there after an upgrade.
// A stub must name the link that they move, or new tabs would go on running the old version.

import { readFileSync, readlinkSync, realpathSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { attempt } from "../../base/attempt.ts";
import { isExecutable } from "../../base/executable.ts";
import type { Environment } from "../../base/paths.ts";
import { entryAt } from "./files.ts";

/** From a versioned place to the link beside it: pnpm's and Bun's, pnpm's global one, and Homebrew's. */
const LINKS: [RegExp, string][] = [
  [/\/node_modules\/\.(?:pnpm|bun)\/[^/]+\/node_modules\//, "/node_modules/"],
  [/\/\.pnpm\/[^/]+\/node_modules\//, "/node_modules/"],
  [/\/Cellar\/([^/]+)\/[^/]+/, "/opt/$1"],
];
/** The path in the script that pnpm puts on PATH in place of a link. */
const SHIM_TARGET = /"\$basedir\/([^"]+\/bin\/ghostline)"/;

/** A name for the file that an upgrade will lead to its successor: one of `others`, a known link, or its own. */
export function lastingPath(path: string, others: string[] = []): string {
  const real = realpathSync(path);
  const candidates = [...LINKS.map(([versioned, link]) => real.replace(versioned, link)), ...others];
  return (
    candidates.find((candidate) => candidate !== real && attempt(() => realpathSync(candidate)) === real) ??
    real
  );
}

/** The package's folder as the `ghostline` on PATH names it, which may pass through a link such as `current`. */
export function packageAsOnPath(env: Environment): string[] {
  const command = (env.PATH ?? "")
    .split(":")
    .map((folder) => join(folder, "ghostline"))
    .find(isExecutable);
  if (!command) return [];
  const target = entryAt(command)?.isSymbolicLink()
    ? readlinkSync(command)
    : (SHIM_TARGET.exec(readFileSync(command, "latin1"))?.[1] ?? "ghostline");
  return [resolve(dirname(command), target, "../..")];
}
