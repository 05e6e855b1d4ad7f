// The names of a project's files, gathered by a bounded walk that honours ignore files.

import { setImmediate as nextTurn } from "node:timers/promises";
import type { Ignore } from "ignore";
import { ancestors, readText } from "../../machine/files.ts";
import type { Listing, Machine } from "../../machine/machine.ts";
import { fold } from "../candidate.ts";
import { readExcludesFile } from "./excludes-file.ts";
import { isMediaLibrary, leadsToProtectedFolders } from "./privacy.ts";

/** One folder's entries that are not ignored. */
export interface Folder {
  /** From the root, with a slash at its end. The root's is empty. */
  path: string;
  /** Each name lies between two NULs. One string is searched far quicker than many, and is a tenth of their size. */
  names: string;
  folded: string;
  count: number;
  stamp: string | undefined;
  subfolders: string[];
  ignoreFiles: string[];
  /** What `names` was filtered by. */
  rules: Rules;
}

/** The ignore files of one folder, and through `above` those of the folders over it. */
interface Rules {
  path: string;
  text: string;
  matcher: Ignore;
  above: Rules | undefined;
}

export interface Tree {
  /** With a slash at its end. */
  root: string;
  /** In the order of the walk: those on the way to the shell's folder and under it, then the rest, shallowest first. */
  folders: Map<string, Folder>;
}

export interface TreeOptions {
  machine: Machine;
  cwd: string;
  env: Record<string, string>;
  /** A folder that has not changed since then costs one call. */
  previous: Tree | undefined;
  /** The shell's folder, which has been listed already and may be huge. */
  here: Listing;
  signal: AbortSignal;
  /** Hears of the tree as it grows. */
  onProgress(tree: Tree): void;
}

const IGNORE_FILES = [".gitignore", ".ignore"];
export const MACHINE_MADE = new Set([".git/", ".hg/", ".svn/", ".jj/", "node_modules/", "__pycache__/"]);
const REPOSITORY_MARKERS = [".git", ".hg", ".jj", ".svn"];
const PROJECT_MARKERS =
  "package.json Cargo.toml pyproject.toml go.mod Gemfile pom.xml .gitignore .ignore".split(" ");

/** Twice the largest tree that is measured. */
const MAX_NAMES = 200_000;
/** The Linux kernel has about 6,000. */
const MAX_FOLDERS = 30_000;
/** Outside a project, anything may lie below; on another machine, each folder is a process or two. */
const FEW_FOLDERS = 300;
/** The largest tree takes seconds on a local disk, and this allows for a busy machine. Rows come meanwhile. */
const MAX_WALK_MS = 60_000;
/** Asked for together: few round trips to another machine, and a short queue for the folders that a key needs. */
const BATCH = 32;
/** Matching these against a hundred patterns takes a few milliseconds. A key gets its turn between. */
const NAMES_PER_TURN = 500;
/** Each report ranks and redraws the popup. */
const PROGRESS_MS = 150;

/** Undefined where there is nothing to call a project. */
export async function walkProject(options: TreeOptions): Promise<Tree | undefined> {
  const { machine, cwd, env } = options;
  const [marked, { default: ignore }] = await Promise.all([findRoot(options), import("ignore")]);
  const isOffLimits = machine.platform === "darwin" ? leadsToProtectedFolders(cwd, env.HOME) : cwd === "/";
  if (!marked && isOffLimits) return undefined;
  const root = withSlash(marked ?? cwd);
  return new TreeWalk(root, marked !== undefined, ignore, options).run();
}

export const withSlash = (folder: string): string => (folder.endsWith("/") ? folder : `${folder}/`);

/** The nearest repository, or else the nearest folder with a manifest. A home of dotfiles is no project. */
async function findRoot({ machine, cwd, env }: TreeOptions): Promise<string | undefined> {
  const folders = ancestors(cwd).filter(
    (folder) => !withSlash(env.HOME ?? "/").startsWith(withSlash(folder)),
  );
  for (const markers of [REPOSITORY_MARKERS, PROJECT_MARKERS]) {
    const found = await machine.stat(folders.flatMap((folder) => markers.map((name) => `${folder}/${name}`)));
    const at = found.findIndex(Boolean);
    if (at >= 0) return folders[Math.floor(at / markers.length)];
  }
  return undefined;
}

interface Visit {
  path: string;
  above: Rules;
}

class TreeWalk {
  private readonly tree: Tree;
  private readonly known: ReadonlyMap<string, Folder>;
  /** The shell's folder, from the root. */
  private readonly here: string;
  private names = 0;

  constructor(
    private readonly root: string,
    private readonly isProject: boolean,
    private readonly ignore: (options: { ignorecase: boolean; allowRelativePaths: true }) => Ignore,
    private readonly options: TreeOptions,
  ) {
    this.tree = { root, folders: new Map() };
    this.known = options.previous?.root === root ? options.previous.folders : new Map();
    this.here = withSlash(options.cwd).slice(root.length);
  }

  async run(): Promise<Tree> {
    const { machine, signal, onProgress } = this.options;
    const maxFolders = this.isProject && machine.host === "" ? MAX_FOLDERS : FEW_FOLDERS;
    const startedAt = Date.now();
    let reportedAt = startedAt;
    const [[realRoot], outermost] = await Promise.all([machine.realPaths([this.root]), this.personalRules()]);
    const near: Visit[] = [{ path: "", above: outermost }];
    const far: Visit[] = [];
    while (near.length + far.length > 0 && this.tree.folders.size < maxFolders && this.names < MAX_NAMES) {
      signal.throwIfAborted();
      const batch = (near.length > 0 ? near : far).splice(0, BATCH);
      for (const folder of await this.visit(batch, withSlash(realRoot ?? this.root))) {
        this.tree.folders.set(folder.path, folder);
        for (const path of folder.subfolders.map((name) => folder.path + name)) {
          const isNear = path.startsWith(this.here) || this.here.startsWith(path);
          (isNear ? near : far).push({ path, above: folder.rules });
        }
      }
      if (Date.now() - startedAt > MAX_WALK_MS) break;
      // Until it has been walked again, the last tree is the more complete.
      if (Date.now() - reportedAt < PROGRESS_MS || this.tree.folders.size < this.known.size) continue;
      reportedAt = Date.now();
      onProgress({ root: this.root, folders: new Map(this.tree.folders) });
    }
    return this.tree;
  }

  /** What git ignores for this person and this clone. */
  private async personalRules(): Promise<Rules> {
    const { machine, env } = this.options;
    const texts = [readExcludesFile(machine, env), readText(machine, `${this.root}.git/info/exclude`)];
    const text = (await Promise.all(texts)).join("\n");
    let before = this.known.get("")?.rules;
    while (before?.above) before = before.above;
    return before?.text === text ? before : this.rulesOf("", text, undefined);
  }

  private rulesOf(path: string, text: string, above: Rules | undefined): Rules {
    const matcher = this.newMatcher().add(text);
    return { path, text, matcher, above };
  }

  private newMatcher(): Ignore {
    return this.ignore({ ignorecase: this.options.machine.platform === "darwin", allowRelativePaths: true });
  }

  /** Links to folders are not followed: they lead out of the project, or round in a circle. */
  private async visit(batch: Visit[], realRoot: string): Promise<Folder[]> {
    const fresh = batch.map(({ path }) => path).filter((path) => !this.known.has(path));
    const real = await this.options.machine.realPaths(fresh.map((path) => this.root + path));
    const links = fresh.filter((path, at) => withSlash(real[at] ?? "") !== realRoot + path);
    const visits = batch.filter(({ path }) => !links.includes(path));
    // A folder that cannot be read is left out.
    const folders = await Promise.all(visits.map((visit) => this.read(visit).catch(() => undefined)));
    return folders.filter((folder) => folder !== undefined);
  }

  private async read({ path, above }: Visit): Promise<Folder> {
    const { machine, here, signal } = this.options;
    const known = this.known.get(path);
    const unchanged: Listing = { names: [], stamp: known?.stamp };
    const list = (previous?: Listing): Promise<Listing> | Listing =>
      path === this.here ? here : machine.list(this.root + path, { previous, signal });
    let listing = await list(unchanged);
    const isSame = known?.stamp !== undefined && listing.stamp === known.stamp;
    const ignoreFiles = isSame
      ? known.ignoreFiles
      : IGNORE_FILES.filter((name) => listing.names.includes(name));
    // Editing one leaves the folder's stamp as it was.
    const texts = await Promise.all(ignoreFiles.map((name) => readText(machine, this.root + path + name)));
    const text = texts.join("\n");
    const hasSameRules =
      known?.rules.path === path && known.rules.text === text && known.rules.above === above;
    const rules = text === "" ? above : hasSameRules ? known.rules : this.rulesOf(path, text, above);
    if (isSame && rules === known.rules) {
      this.names += known.count;
      return known;
    }
    if (listing === unchanged) listing = await list();
    const kept = await this.unignored(listing.names, path, rules);
    this.names += kept.length;
    const names = `\0${kept.join("\0")}\0`;
    const subfolders = kept.filter(
      (name) => name.endsWith("/") && !isMediaLibrary(name) && (this.isProject || name[0] !== "."),
    );
    const { stamp } = listing;
    return { path, names, folded: fold(names), count: kept.length, stamp, subfolders, ignoreFiles, rules };
  }

  private async unignored(names: string[], folder: string, rules: Rules): Promise<string[]> {
    const kept: string[] = [];
    for (let start = 0; start < names.length; start += NAMES_PER_TURN) {
      if (start > 0) await nextTurn();
      // A matcher remembers every path that it is given, so each slice gets copies.
      const levels: { prefix: string; matcher: Ignore }[] = [];
      for (let level: Rules | undefined = rules; level; level = level.above) {
        if (level.text.trim() === "") continue;
        levels.push({
          prefix: folder.slice(level.path.length),
          matcher: this.newMatcher().add(level.matcher),
        });
      }
      // The nearest file that speaks of a name decides.
      const isIgnored = (name: string): boolean => {
        for (const { prefix, matcher } of levels) {
          const { ignored, unignored } = matcher.test(prefix + name);
          if (ignored || unignored) return ignored;
        }
        return false;
      };
      kept.push(
        ...names
          .slice(start, start + NAMES_PER_TURN)
          .filter((name) => !MACHINE_MADE.has(name) && !isIgnored(name)),
      );
    }
    return kept;
  }
}
