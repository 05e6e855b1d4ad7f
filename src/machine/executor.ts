import { resolve } from "node:path";
import { evictOldest } from "../base/collections.ts";
import { homeDirectory } from "../base/paths.ts";
import { readShipped } from "../base/shipped.ts";
import type { Settings } from "../config/settings.ts";
import type { ShellState } from "../shells/state.ts";
import { baseName } from "../shells/words.ts";
import { quietEnvironment, untrustedVariables } from "./environment.ts";
import type { Machine, Output } from "./machine.ts";
import { hasNamesake, identify } from "./namesakes.ts";
import { isInstalled, judge, type Verdict } from "./policy/judge.ts";
import { entryFor, wordsOf } from "./policy/table.ts";
import { arePlain, pathsIn } from "./policy/typed-words.ts";
import {
  findInstalled,
  findUntrusted,
  fixedSearchPaths,
  type Installed,
  mentions,
  type Untrusted,
  withoutProjects,
} from "./projects.ts";
import { isTrusted, Trust } from "./trust.ts";

/** A command was not run. `notice` tells the person how to allow it, where they can. */
export class HeldBack extends Error {
  constructor(
    message: string,
    readonly notice?: string,
    /** Tab would run it. */
    readonly untilAsked = false,
  ) {
    super(`held back: ${message}`);
  }
}

export interface Command {
  argv: readonly string[];
  cwd?: string;
  /** Variables that the spec sets. */
  env?: Record<string, string | undefined>;
  /** The assignments in front of the typed command. policy/programs.json says which of them a program gets. */
  assigned?: Record<string, string>;
  /** The person pressed Tab. */
  asked?: boolean;
  /** The line is only expected, and not yet typed, so no service may be asked for it. */
  isEarly?: boolean;
  /** It comes from the person's own spec, so a program need not be in the table. */
  isOwn?: boolean;
  /** Its spec may reach this server, whatever the setting says. */
  network?: boolean;
}

/** Where a command runs, and with what. */
interface Permit {
  /** `trusted` and `untrusted` are the command's own folder. */
  place: "trusted" | "untrusted" | "empty";
  env: Record<string, string>;
}

/** Long enough to serve the next words of a line, which often ask the same; too short to be noticed. */
const REUSE_MS = 3000;
/** The generators of a few arguments. */
const MAX_REUSED = 16;

const GIT_WITHOUT_FILTERS = "shell/bridge/git-without-filters.sh";

const needsTab = (why: string, program = ""): HeldBack =>
  new HeldBack(why, `Press Tab to ask ${baseName(program)}`, true);

/** The one way that suggesting starts a program. It lives for one prompt. docs/security.md has the rules. */
export class Executor {
  readonly trust: Trust;
  private readonly trustedHere = new Map<string, boolean>();
  private readonly outputs = new Map<string, { at: number; output: Output }>();
  private readonly programs = new Map<string, Promise<Installed[]>>();
  private untrusted: Promise<Untrusted> | undefined;

  constructor(
    private readonly state: ShellState,
    private readonly settings: Settings,
    private readonly machine: Machine,
  ) {
    this.trust = new Trust(machine, state.env);
  }

  /** Whether a folder's own specs may be loaded, which is never so on another host. */
  isTrusted = (directory: string): boolean => {
    if (this.machine.host !== "") return false;
    if (!this.trustedHere.has(directory))
      this.trustedHere.set(directory, isTrusted(directory, this.state.env));
    return this.trustedHere.get(directory) as boolean;
  };

  /** Resolves whatever the exit status. Rejects when the command is held back, cannot start or is cancelled. */
  async run(command: Command, signal: AbortSignal): Promise<Output> {
    const cwd = resolve(this.state.cwd, command.cwd ?? ".");
    if (command.argv.join(" ") === "ls -1ApL") return this.listAsLs(cwd);
    const key = JSON.stringify([
      command.argv,
      cwd,
      command.env,
      command.assigned,
      command.asked,
      command.network,
    ]);
    const known = this.outputs.get(key);
    if (known && Date.now() - known.at < REUSE_MS) return known.output;
    const output = await this.runIn(cwd, command, signal).catch(async (error: unknown) => {
      // As in Fig, a command whose folder does not exist runs in the shell's.
      if (signal.aborted || cwd === this.state.cwd || (await this.machine.stat([cwd]))[0]) throw error;
      return this.runIn(this.state.cwd, command, signal);
    });
    this.outputs.set(key, { at: Date.now(), output });
    evictOldest(this.outputs, MAX_REUSED);
    return output;
  }

  /** Asks a program for its help, in an empty folder. The caller has found that safe, and passes no typed word. */
  async describe(argv: readonly string[], signal: AbortSignal, env: Command["env"]): Promise<Output> {
    const quiet = withoutProjects(
      quietEnvironment(this.state.env, this.settings.suggest),
      await this.projects(),
    );
    return this.machine.run({ argv, env: { ...quiet, ...definedOnly(env) } }, signal);
  }

  forget(): void {
    this.outputs.clear();
  }

  private async runIn(cwd: string, command: Command, signal: AbortSignal): Promise<Output> {
    const verdict = judge(command.argv, { cwd, env: this.state.env, staysHere: command.isOwn });
    const assigned = assignmentsFor(command);
    const permit = await this.permit(verdict, { ...command, assigned }, cwd);
    const env = { ...permit.env, ...assigned, ...definedOnly(command.env) };
    const argv =
      verdict.filters && permit.place === "untrusted" ? withoutGitFilters(command.argv) : command.argv;
    return this.machine.run({ argv, cwd: permit.place === "empty" ? undefined : cwd, env }, signal);
  }

  private needsTrust(why: string): HeldBack {
    // ghostline is not installed on another host, so there the command is for a local tab.
    const command = this.machine.host === "" ? "ghostline trust" : "ghostline trust --host";
    return new HeldBack(why, `Project code held back: press Tab, or run \`${command}\``, true);
  }

  private projects(): Promise<Untrusted> {
    this.untrusted ??= findUntrusted(this.state, this.machine, this.trust);
    return this.untrusted;
  }

  private installed(name: string): Promise<Installed[]> {
    if (!this.programs.has(name)) this.programs.set(name, findInstalled(name, this.state.env, this.machine));
    return this.programs.get(name) as Promise<Installed[]>;
  }

  /** Throws for what may run in no folder, trusted or not. */
  private checkAnywhere(
    { sorts, programs }: Verdict,
    { argv, asked, isOwn, isEarly, network }: Command,
  ): void {
    const { providers } = this.settings.suggest;
    if (programs.has("git") && !providers.git) throw new HeldBack("suggest.providers.git is off");
    if (sorts.has("clipboard")) throw new HeldBack("it reads the clipboard");
    if (sorts.has("network") && !network && !this.settings.suggest.network)
      throw new HeldBack(
        "it uses the network",
        `Online lookup held back: ${isOwn ? 'list its server under "network" in the spec, or set suggest.network' : "set suggest.network to allow it"}`,
      );
    const mayAskService = !onlyReads(sorts) || [...programs].some((name) => entryFor(name).hosts);
    if (isEarly && mayAskService) throw new HeldBack("its argument has not been reached", undefined, true);
    if (asked || isOwn) return;
    const program = [...programs].find((name) => !entryFor(name).wraps);
    if (sorts.has("asked")) throw needsTab("it does more than read", program);
    if (sorts.has("unknown") && !arePlain(argv.slice(1))) throw needsTab("it is not known", program);
  }

  /** Whether the folder is trusted, and nothing on the line leads the command out of it. */
  private staysTrusted(
    { argv, assigned = {}, isOwn }: Command,
    cwd: string,
    runsCode: boolean,
  ): Promise<boolean> {
    if (isOwn && baseName(argv[0] ?? "") !== "git") return this.trust.covers(cwd);
    if (runsCode) {
      const paths = pathsIn([...argv, ...Object.values(assigned)], homeDirectory(this.state.env));
      // Where an installed program lies is no path from the line.
      const typed = paths.filter((path) => path !== argv[0] || !isInstalled(path, this.state));
      return this.trust.covers(cwd, typed);
    }
    // A harmless command is safe either way, so no round trip is spent on where its options lead.
    const mayLeave = Object.keys(assigned).length > 0 || argv.some((word) => LEAVES.test(word));
    return mayLeave ? Promise.resolve(false) : this.trust.covers(cwd);
  }

  /** Throws when the command may not run. */
  private async permit(verdict: Verdict, command: Command, cwd: string): Promise<Permit> {
    this.checkAnywhere(verdict, command);
    const { sorts, programs } = verdict;
    const { asked, isOwn } = command;
    for (const name of isOwn ? [] : [...programs].filter(hasNamesake)) {
      const { mayRun } = await identify(name, this.state, this.machine);
      if (!mayRun) throw new HeldBack(`this ${name} is not known to be the program that the spec describes`);
    }
    const quiet = quietEnvironment(this.state.env, this.settings.suggest);
    const isReader = onlyReads(sorts);
    if (asked && !isReader) return { place: "trusted", env: quiet };

    const isUnlisted = sorts.has("configured") || sorts.has("unknown");
    // Most of git's commands can run what the repository configures, whoever wrote the spec.
    const runsCode = sorts.has("project") || (isUnlisted && (!isOwn || programs.has("git")));
    const [isTrusted, untrusted, installed] = await Promise.all([
      this.staysTrusted(command, cwd, runsCode),
      this.projects(),
      Promise.all([...programs].map((name) => this.installed(name))),
    ]);
    // As a completion script does, an installed program's `__complete` can answer from an empty folder,
    // unless a path on the line leads back, as in `--kubeconfig ~/clone/config`.
    const [program = "", ...args] = command.argv;
    const mayMove = args[0] === "__complete" && isInstalled(program, this.state) && arePlain(args);
    if (runsCode && !isTrusted && !mayMove)
      throw this.needsTrust(sorts.has("unknown") ? "it is not known to be harmless" : "it runs project code");
    // A program that a person's own spec names may well lie in a checkout of theirs, such as ~/dotfiles/bin.
    const isHere = (text = ""): boolean => mentions(text, untrusted.roots, quiet);
    const onPath = isOwn && isUnlisted ? untrusted.onPath.filter(isHere) : untrusted.onPath;
    const env = withoutProjects(quiet, { ...untrusted, onPath });
    const isOutside = ({ folder }: Installed): boolean => !onPath.includes(folder);
    // Any git or cat reads the same, but another pip would list other packages, and another config other pods.
    const isConfigHere = (name: string): boolean =>
      wordsOf(entryFor(name).hosts).some((word) => word.endsWith("=") && isHere(quiet[word.slice(0, -1)]));
    const isProjects =
      installed.some(([first]) => first && !isOutside(first)) || [...programs].some(isConfigHere);
    if (isProjects && !isReader) throw this.needsTrust("it or its config lies in a project");
    if (isTrusted) return { place: "trusted", env };

    const usesShim = installed.some((files) => files.find(isOutside)?.isShim);
    const needsFolder = isReader || (isOwn && !runsCode && (isUnlisted || !usesShim));
    if (!needsFolder) return { place: "empty", env };
    if (usesShim && asked) return { place: "trusted", env: quiet };
    if (usesShim) throw this.needsTrust("the folder chooses which program runs");
    return { place: "untrusted", env: { ...quiet, ...fixedSearchPaths(env), ...untrustedVariables(quiet) } };
  }

  /** Fig's file listers split this at newlines, so one inside a name travels as NUL, which no name holds. */
  private async listAsLs(directory: string): Promise<Output> {
    if (!this.settings.suggest.providers.filesystem)
      throw new HeldBack("suggest.providers.filesystem is off");
    const { names } = await this.machine.list(directory);
    return { stdout: names.map((name) => name.replaceAll("\n", "\0")).join("\n"), stderr: "", status: 0 };
  }
}

const onlyReads = (sorts: Verdict["sorts"]): boolean => [...sorts].every((sort) => sort === "reads");

/** The options that point git at another repository. */
const LEAVES = /^(-C|--git-dir|--work-tree)/;

/** The assignments from the line that a program gets. Throws when one has to wait for Tab. */
function assignmentsFor({ argv: [program = ""], assigned = {}, asked }: Command): Record<string, string> {
  const { hosts, variables } = entryFor(baseName(program));
  const givesHost = (name: string): boolean => wordsOf(hosts).includes(`${name}=`);
  if (!asked && Object.keys(assigned).some(givesHost)) throw needsTab("the line names its server", program);
  return Object.fromEntries(
    Object.entries(assigned).filter(([name]) => givesHost(name) || wordsOf(variables).includes(name)),
  );
}

/** Every `git` in the command, even in a script, finds the filters of the folder's repository blanked. */
function withoutGitFilters(argv: readonly string[]): string[] {
  return ["/bin/sh", "-c", readShipped(GIT_WITHOUT_FILTERS).toString(), "sh", ...argv];
}

function definedOnly(env: Command["env"] = {}): Record<string, string> {
  return Object.fromEntries(
    Object.entries(env).filter((entry): entry is [string, string] => entry[1] !== undefined),
  );
}
