// Keeps a completion script to the rules that generators keep to, though it is code that starts what it likes.
//
// - Its PATH holds only the guard (links.ts), which runs a program only when the table lets it.
// - A script can also name a program by its path. So unless it is a known script, it works among empty stand-ins
//   for an untrusted folder's files (stand-ins.ts), and is not shown a host, a user or a password (line.ts).
// - On Tab none of this applies: the script runs as it would in the bare shell.
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { cacheDirectory, type Environment, homeDirectory } from "../../base/paths.ts";
import { isRunning } from "../../base/running.ts";
import { quietEnvironment, untrustedVariables } from "../../machine/environment.ts";
import type { Machine } from "../../machine/machine.ts";
import { matchesAny } from "../../machine/policy/table.ts";
import { SELF_DESCRIPTION } from "../../machine/policy/typed-words.ts";
import type { AskContext } from "../context.ts";
import type { Launch } from "../launch.ts";
import type { Reply } from "../process.ts";
import { amongStandIns, type ShownLine, showLine } from "./line.ts";
import { guardedPath, quoteForSh } from "./links.ts";
import { StandIns } from "./stand-ins.ts";

/** Puts one question to the second shell. */
type Ask = (question: { cwd: string; permits: string; words: string[] }) => Promise<Reply>;

/** These would make a new bash read files, or say where another shell has been. */
const INHERITED = ["BASH_ENV", "ENV", "SHELLOPTS", "BASHOPTS", "OLDPWD", "PWD", "_"];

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
  private readonly standIns: StandIns;

  constructor(
    private readonly machine: Machine,
    env: Environment,
  ) {
    try {
      this.cache = join(cacheDirectory(env), "bridge");
      this.folder = makeFolder(this.cache);
    } catch {
      this.cache = this.folder = mkdtempSync(join(tmpdir(), "ghostline-"));
    }
    this.empty = join(this.folder, "empty");
    this.standIns = new StandIns(machine, join(this.folder, "stand-ins"));
  }

  /** How the second shell starts. Until a question comes, only the person's own files run in it. */
  async launch({ state, settings, signal }: AskContext): Promise<Launch> {
    for (const folder of ["empty", "repository/objects", "repository/refs"])
      mkdirSync(join(this.folder, folder), { recursive: true });
    writeFileSync(join(this.folder, "repository/HEAD"), "ref: refs/heads/main\n");
    const quiet = quietEnvironment(state.env, settings.suggest);
    const isKept = (name: string): boolean =>
      !INHERITED.includes(name) && !matchesAny(name, SELF_DESCRIPTION.variables);
    const untrusted = untrustedVariables(quiet);
    const PATH = untrusted.PATH as string;
    const exports = Object.entries(untrusted).map(([name, value]) => `${name}=${quoteForSh(value)}`);
    const env = {
      ...Object.fromEntries(Object.entries(quiet).filter(([name]) => isKept(name))),
      PATH,
      HISTFILE: "/dev/null",
      _GHOSTLINE_PATH: PATH,
      _GHOSTLINE_LIVE_PATH: quiet.PATH ?? PATH,
      _GHOSTLINE_GUARDED_PATH: await guardedPath(this.machine, PATH, this.cache, signal),
      _GHOSTLINE_GUARD: this.folder,
      _GHOSTLINE_UNTRUSTED: `export ${exports.join(" ")}`,
    };
    return { cwd: this.empty, env, cache: this.cache };
  }

  /** `words` are the command, its finished arguments, and the start of the last one. */
  async ask(words: string[], context: AskContext, ask: Ask): Promise<Reply> {
    const { cwd } = context.state;
    // A question is one line of fields between tabs.
    if (/[\t\n]/.test(cwd)) return { matches: [], isDefault: false, isPartial: true, isCut: false };
    if (context.asked) return ask({ cwd, permits: "all", words });
    const line = await showLine(words, context);
    const mark = join(this.folder, "held-back");
    rmSync(mark, { force: true });
    const reply = line.needsStandIns
      ? await this.askAmongStandIns(line, context, ask)
      : await ask({ ...line, cwd });
    // With no script to run, there is nothing to keep the real files from.
    if (reply.isDefault && (line.needsStandIns || line.isBlanked)) return ask({ cwd, permits: "", words });
    if (!line.isBlanked && !existsSync(mark)) return reply;
    const notes = existsSync(mark) ? readFileSync(mark, "utf8").split(/ ?\n/) : [];
    const refused = [...new Set(notes)].filter(Boolean);
    const isPartial = reply.isPartial || line.isBlanked || refused.length > 0;
    return { ...reply, isPartial, isHeldBack: true, refused };
  }

  close(): void {
    rmSync(this.folder, { recursive: true, force: true });
  }

  private async askAmongStandIns(line: ShownLine, { state, signal }: AskContext, ask: Ask): Promise<Reply> {
    const { root } = this.standIns;
    const home = homeDirectory(state.env);
    const typed = line.words.at(-1) ?? "";
    const [, folder = "", name = ""] = /^(?:[^/]*=)?(.*\/)?(.*)/s.exec(typed) ?? [];
    const listed = resolve(state.cwd, folder.replace(/^~(?=\/)/, home));
    const copy = (path: string, withDotfiles = false): Promise<boolean> =>
      this.standIns.copy(path, signal, withDotfiles).catch(() => {
        // A full disk, or a path that is too long in the copy.
        signal.throwIfAborted();
        return false;
      });
    if (listed !== state.cwd) await copy(state.cwd);
    const isWhole = await copy(listed, name.startsWith("."));

    const words = line.words.map((word) => amongStandIns(word, root, home));
    const reply = await ask({ ...line, words, cwd: join(root, state.cwd) });
    const real = (text: string): string =>
      (folder.startsWith("~") ? text.replace(join(root, home), "~") : text).replaceAll(root, "");
    return {
      ...reply,
      matches: reply.matches.map((match) => ({ ...match, text: real(match.text) })),
      isPartial: reply.isPartial || !isWhole,
      // The script may have missed a word only because the files are empty.
      isHeldBack: true,
    };
  }
}
