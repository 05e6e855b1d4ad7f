// Holds completion scripts, which can start any program, to the same rules as generators.
//
// - Scripts evaluate what they read, so outside a trusted folder they get nothing of a project to read. They run in
//   an empty folder, with no variable and no word on the line that leads out of it (line.ts).
// - In any folder, their PATH holds only the guard (links.ts), which runs a program only when the table lets it.
//   They are not shown a host, a user or a password, since they could also start a program by its path.
// - On Tab none of this applies: the script runs as it would in the bare shell.
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { cacheDirectory, type Environment } from "../../base/paths.ts";
import { isRunning } from "../../base/running.ts";
import { writeWhole } from "../../base/write-whole.ts";
import { quietEnvironment } from "../../machine/environment.ts";
import { matchesAny } from "../../machine/policy/table.ts";
import { SELF_DESCRIPTION } from "../../machine/policy/typed-words.ts";
import { findUntrusted, mentions, type Untrusted, withoutProjects } from "../../machine/projects.ts";
import type { ShellState } from "../../shells/state.ts";
import type { AskContext } from "../context.ts";
import type { Launch } from "../launch.ts";
import type { Question, Reply } from "../process.ts";
import { showLine } from "./line.ts";
import { guardedPath } from "./links.ts";

/** What the guard works out once for each prompt. */
interface Prepared {
  state: ShellState;
  untrusted: Untrusted;
  /** The PATH of scripts while the person types. */
  path: string;
}

/** A guard's own folder. Those of processes that were killed are removed on the way. */
function makeFolder(cache: string): string {
  mkdirSync(cache, { recursive: true, mode: 0o700 });
  for (const name of readdirSync(cache)) {
    const pid = Number(/^tab-(\d+)-/.exec(name)?.[1]);
    if (pid && !isRunning(pid)) rmSync(join(cache, name), { recursive: true, force: true });
  }
  return mkdtempSync(join(cache, `tab-${process.pid}-`));
}

/** The guard of one second shell. It works only on this machine. */
export class Guard {
  /** Shared with other tabs, where it can be written. */
  private readonly cache: string;
  private readonly folder: string;
  private readonly empty: string;
  private prepared: Prepared | undefined;

  constructor(env: Environment) {
    try {
      this.cache = join(cacheDirectory(env), "bridge");
      this.folder = makeFolder(this.cache);
    } catch {
      this.cache = this.folder = mkdtempSync(join(tmpdir(), "ghostline-"));
    }
    this.empty = join(this.folder, "empty");
  }

  /** How the second shell must have been started for this question. */
  async launch(context: AskContext): Promise<Launch> {
    const { state, settings, asked } = context;
    const { untrusted } = await this.prepare(context);
    const quiet = quietEnvironment(state.env, settings.suggest);
    const hidden = withoutProjects(quiet, untrusted);
    const isKept = ([name]: string[]): boolean => !matchesAny(name as string, SELF_DESCRIPTION.variables);
    // Each question brings its own PATH, so Tab needs another shell only if some other variable was hidden.
    const PATH = hidden.PATH as string;
    const env = {
      ...Object.fromEntries(Object.entries(asked ? quiet : hidden).filter(isKept)),
      PATH,
      HISTFILE: "/dev/null",
      // The home folder may be a repository, whose branches are not the project's.
      GIT_CEILING_DIRECTORIES: [this.folder, hidden.GIT_CEILING_DIRECTORIES ?? []].flat().join(":"),
      _GHOSTLINE_PATH: PATH,
      _GHOSTLINE_GUARD: this.folder,
    };
    const isHidden = (text: string): boolean => !asked && mentions(text, untrusted.roots, state.env);
    return { cwd: this.empty, env, cache: this.cache, isHidden };
  }

  /** `words` are the command, its finished arguments, and the start of the last one. */
  async ask(
    words: string[],
    context: AskContext,
    ask: (question: Question) => Promise<Reply>,
  ): Promise<Reply> {
    const { cwd, env } = context.state;
    // A question is one line of fields between tabs.
    if (/[\t\n]/.test(cwd + env.PATH))
      return { matches: [], isDefault: false, isPartial: true, isCut: false };
    if (context.asked) return ask({ cwd, path: env.PATH || "/usr/bin:/bin", permits: "all", words });
    const [line, { path }] = await Promise.all([showLine(words, context), this.prepare(context)]);
    const mark = join(this.folder, "held-back");
    rmSync(mark, { force: true });
    const reply = await ask({ ...line, path, cwd: line.isTrusted ? cwd : this.empty });
    const refused = existsSync(mark) ? [...new Set(readFileSync(mark, "utf8").trim().split(/ ?\n/))] : [];
    const isMissing = line.isBlanked || refused.length > 0;
    return {
      ...reply,
      isPartial: reply.isPartial || (isMissing && !reply.isDefault),
      isHeldBack: isMissing || !line.isTrusted,
      refused,
    };
  }

  close(): void {
    rmSync(this.folder, { recursive: true, force: true });
  }

  private async prepare({ state, machine, trust, signal }: AskContext): Promise<Prepared> {
    if (this.prepared?.state === state) return this.prepared;
    for (const folder of ["empty", "repository/objects", "repository/refs"])
      mkdirSync(join(this.folder, folder), { recursive: true, mode: 0o700 });
    writeWhole(join(this.folder, "repository/HEAD"), "ref: refs/heads/main\n");
    const untrusted = await findUntrusted(state, machine, trust);
    const path = await guardedPath(
      machine,
      withoutProjects(state.env, untrusted).PATH as string,
      this.cache,
      signal,
    );
    this.prepared = { state, untrusted, path };
    return this.prepared;
  }
}
