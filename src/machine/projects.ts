// Where untrusted projects lie, and how to keep them out of a program's environment.
import { basename, dirname, isAbsolute, join } from "node:path";
import { homeDirectory } from "../base/paths.ts";
import type { ShellState } from "../shells/state.ts";
import { ancestors, pathFolders } from "./files.ts";
import type { Machine } from "./machine.ts";
import { isInside, type Trust } from "./trust.ts";

type Variables = Record<string, string>;

export interface Untrusted {
  /** The project that the shell is in, under each path that leads to it. Empty if it is trusted, or is home. */
  roots: string[];
  /** The entries of PATH that lie in it, or in another untrusted project. */
  onPath: string[];
}

export interface Installed {
  /** The entry of PATH that holds the program. */
  folder: string;
  /** Its path, with links resolved. */
  real: string;
  isShim: boolean;
}

const PROJECT_MARKS = [".git", ".hg", ".jj", "package.json", "pyproject.toml", "Cargo.toml", "go.mod"];
/** Homebrew, version managers such as ~/.pyenv, and installed packages may be git checkouts too. */
const INSTALLATION = /\/(\.[^/]+|[hH]omebrew|node_modules)(\/|$)/;

/** A relative entry in one of these would let the current folder supply a program or a library. */
const SEARCH_PATH = /^(PATH|PYTHONPATH|NODE_PATH|RUBYLIB|PERL5LIB|(DY)?LD_LIBRARY_PATH)$/;
/** Replaces a value that leads into the project. Unset, KUBECONFIG would mean another cluster. */
const NOWHERE = "/dev/null/untrusted";

/** The files whose presence shows that a PATH entry, such as `app/.venv/bin`, belongs to a project. */
function marksAbove(entry: string): string[] {
  const npmProject = /^(.*)\/node_modules\/\.bin\/?$/.exec(entry)?.[1];
  if (npmProject) return [join(npmProject, "node_modules")];
  return ancestors(entry)
    .slice(0, 3)
    .map((folder) => join(folder, ".git"));
}

/** The shell's project is the outermost folder with a mark, or else its own folder, as in an unpacked archive. */
export async function findUntrusted(
  { cwd, env }: Pick<ShellState, "cwd" | "env">,
  machine: Machine,
  trust: Pick<Trust, "covers">,
): Promise<Untrusted> {
  const mayBeProject = (folder: string): boolean => !isInside(homeDirectory(env), folder);
  const entries = pathFolders(env.PATH);
  const around = ancestors(cwd).filter(mayBeProject);
  const marksOf = (entry: string): string[] =>
    marksAbove(entry).filter((mark) => mayBeProject(dirname(mark)) && !INSTALLATION.test(dirname(mark)));
  const marksIn = (folder: string): string[] => PROJECT_MARKS.map((mark) => join(folder, mark));
  const marks = [...new Set([...around.flatMap(marksIn), ...entries.flatMap(marksOf)])];
  const [found, real, [isTrusted, ...isTrustedEntry]] = await Promise.all([
    machine.stat(marks),
    machine.realPaths([...entries, ...around]),
    Promise.all([cwd, ...entries].map((folder) => trust.covers(folder))),
  ]);
  const exists = (mark: string): boolean => found[marks.indexOf(mark)] !== undefined;
  const outermost = around.findLastIndex((folder, at) => at === 0 || marksIn(folder).some(exists));
  const paths = outermost < 0 || isTrusted ? [] : [around[outermost], real[entries.length + outermost]];
  const roots = [...new Set(paths.flatMap((path) => (path && mayBeProject(path) ? path : [])))];
  const isProjects = (entry: string, at: number): boolean =>
    marksOf(entry).some(exists) ||
    roots.some((root) => isInside(real[at] ?? entry, root) || isInside(entry, root));
  return { roots, onPath: entries.filter((entry, at) => !isTrustedEntry[at] && isProjects(entry, at)) };
}

/** Whether a variable's value, or a shell's command that sets one, holds a path into one of these folders. */
export function mentions(text: string, roots: string[], env: Variables): boolean {
  const home = homeDirectory(env);
  const spellings = roots.flatMap((root) =>
    isInside(root, home) ? [root, `~${root.slice(home.length)}`] : root,
  );
  // Shells quote a path in many ways, so both sides lose their quotes. `/a/app` is not a start of `/a/apple`.
  const plain = (path: string): string => `${path.replace(/['"\\]/g, "").replace(/[^\w./~-]/g, "/")}/`;
  return spellings.some((path) => plain(text).includes(plain(path)));
}

/** The environment with no way into an untrusted project. */
export function withoutProjects(env: Variables, { roots, onPath }: Untrusted): Variables {
  const isOutside = (entry: string): boolean => !onPath.includes(entry) && !mentions(entry, roots, env);
  const hide = (name: string, value: string): string => {
    if (SEARCH_PATH.test(name)) return value.split(":").filter(isOutside).join(":");
    return mentions(value, roots, env) ? NOWHERE : value;
  };
  const hidden = Object.fromEntries(Object.entries(env).map(([name, value]) => [name, hide(name, value)]));
  return { ...hidden, PATH: hidden.PATH || "/usr/bin:/bin" };
}

/** Version managers keep their shims in these. A shim reads the current folder to choose the program that it runs. */
const isShimFolder = (folder: string): boolean => /\/(shims|\.volta\/bin)\/?$/.test(folder);

/** Other shims, such as rustup's, are links to a program of another name. So are the system's to BusyBox. */
const isShim = (file: string, real: string): boolean =>
  isShimFolder(dirname(file)) ||
  (!basename(real).includes(basename(file)) && !/^\/(usr\/)?s?bin\//.test(file) && !real.startsWith("/nix/"));

/** Every program of this name on PATH, in order. */
export async function findInstalled(name: string, env: Variables, machine: Machine): Promise<Installed[]> {
  const files = pathFolders(env.PATH).map((folder) => ({ folder, file: join(folder, name) }));
  const real = await machine.realPaths(files.map(({ file }) => file));
  return files.flatMap(({ folder, file }, at) =>
    real[at] ? { folder, real: real[at], isShim: isShim(file, real[at]) } : [],
  );
}

/** For a program that runs in an untrusted folder: search paths in which nothing depends on the current folder. */
export function fixedSearchPaths(env: Variables): Variables {
  // `mise activate` puts `/proc/self/cwd/bin` on PATH if the project asks for it.
  const isFixed = (entry: string): boolean =>
    isAbsolute(entry) && !isShimFolder(entry) && !entry.startsWith("/proc/");
  const lists = Object.entries(env).filter(([name]) => SEARCH_PATH.test(name));
  const fixed = Object.fromEntries(
    lists.map(([name, list]) => [name, list.split(":").filter(isFixed).join(":")]),
  );
  return { ...fixed, PATH: fixed.PATH || "/usr/bin:/bin" };
}
