import { randomBytes } from "node:crypto";
import {
  accessSync,
  constants,
  existsSync,
  lstatSync,
  mkdirSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { attempt } from "../../base/attempt.ts";
import { type Environment, homeDirectory } from "../../base/paths.ts";
import { runSystemProgram } from "../../proxy/system-program.ts";

/** Linux gives up on a chain of links at the same number. */
const MOST_LINKS = 40;

/** For messages: with `~` for the home directory. */
export function shortPath(path: string, env: Environment): string {
  const home = join(homeDirectory(env), "/");
  return path.startsWith(home) ? `~/${path.slice(home.length)}` : path;
}

/** What is at the path itself, a dangling link included. */
export const entryAt = (path: string): Stats | undefined => attempt(() => lstatSync(path));

/** Where a write to `path` lands: past every link, even when the last one dangles. */
export function finalTarget(path: string): string {
  let target = path;
  for (let links = 0; entryAt(target)?.isSymbolicLink(); links++) {
    if (links === MOST_LINKS) throw new Error(`${path} is a loop of symbolic links`);
    target = resolve(realpathSync(dirname(target)), readlinkSync(target));
  }
  return existsSync(dirname(target)) ? join(realpathSync(dirname(target)), basename(target)) : target;
}

/** Two names for one file, as when `.bash_profile` links to `.bashrc`, count once. */
export function distinctFiles(paths: string[]): string[] {
  const targets = paths.map((path) => (existsSync(path) ? finalTarget(path) : path));
  return paths.filter((_, index) => targets.indexOf(targets[index] ?? "") === index);
}

/** Mode bits count as well as access: root may write anything, but a file made read-only was made so on purpose. */
function isWritable(path: string): boolean {
  try {
    accessSync(path, constants.W_OK);
    return (statSync(path).mode & 0o222) !== 0;
  } catch {
    return false;
  }
}

/** The folders that would have to be made for `path`, outermost first. */
export function missingFolders(path: string): string[] {
  const folder = dirname(path);
  return entryAt(folder) ? [] : [...missingFolders(folder), folder];
}

/** Why `path` cannot be written, if it cannot. */
export function whyUnwritable(path: string): string | undefined {
  const target = finalTarget(path);
  const entry = entryAt(target);
  if (entry && !entry.isFile()) return "is not a regular file";
  if (entry && !isWritable(target)) return "is read-only";
  if (entry && entry.nlink > 1) return "has a hard link, which replacing it would break";
  const folder = dirname(missingFolders(target)[0] ?? target);
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory())
    return `is under ${folder}, which is not a folder`;
  return isWritable(folder) ? undefined : `is in a read-only folder, ${folder}`;
}

/** Node can neither read nor copy an access list, and cp can. */
function copyWithAccess(target: string, copy: string, { uid, gid }: Stats): void {
  const isCopied = runSystemProgram("cp", ["-a", resolve(target), resolve(copy)]) !== undefined;
  const copied = entryAt(copy);
  if (!isCopied || copied?.uid !== uid || copied.gid !== gid) {
    throw new Error("no copy could be made beside it with the same owner, group and access");
  }
}

/** The file holds its old bytes or its new ones, whenever this is interrupted. Its links and its access are kept. */
export function writeAtomically(path: string, content: Buffer | string, newFileMode = 0o644): void {
  const target = finalTarget(path);
  const existing = entryAt(target);
  mkdirSync(dirname(target), { recursive: true });
  const temporary = join(dirname(target), `.${basename(target)}.ghostline-${randomBytes(4).toString("hex")}`);
  try {
    if (existing) copyWithAccess(target, temporary, existing);
    writeFileSync(temporary, content, { flag: existing ? "w" : "wx", mode: newFileMode, flush: true });
    renameSync(temporary, target);
  } finally {
    rmSync(temporary, { force: true });
  }
}
