import { resolve } from "node:path";
import { evictOldest } from "../base/collections.ts";
import { homeDirectory } from "../base/paths.ts";
import type { Settings } from "../config/settings.ts";
import type { ShellState } from "../shells/state.ts";
import { fileStamp, findUpwards } from "./disk.ts";
import { generatorEnvironment, LIST_GIT_DRIVERS, withoutGitDrivers } from "./environment.ts";
import { listFolder } from "./folder.ts";
import type { Machine } from "./machine.ts";
import { type Risk, risksOf } from "./policy.ts";
import { isInside, isTrusted } from "./trust.ts";

/** A command was not run. `notice` tells the person how to allow it, where they can. */
export class HeldBack extends Error {
  constructor(
    message: string,
    readonly notice?: string,
  ) {
    super(`held back: ${message}`);
  }
}

export interface Command {
  argv: string[];
  cwd?: string;
  env?: Record<string, string | undefined>;
}

/** Long enough to serve the next words of a line, which often ask the same; too short to be noticed. */
const REUSE_MS = 3000;
const MAX_REUSED = 16;
const RUST_OVERRIDES = ["rust-toolchain", "rust-toolchain.toml", ".cargo/config", ".cargo/config.toml"];

/** The one way that suggesting starts a program. It lives for one prompt. docs/security.md has the rules. */
export class Executor {
  private readonly trust = new Map<string, boolean>();
  private readonly outputs = new Map<string, { at: number; output: Fig.ExecuteCommandOutput }>();

  constructor(
    private readonly state: ShellState,
    private readonly settings: Settings,
    readonly trackProcessGroup: (pid: number) => () => void,
    private readonly machine: Machine,
  ) {}

  isTrusted = (directory: string): boolean => {
    if (!this.trust.has(directory)) this.trust.set(directory, isTrusted(directory, this.state.env));
    return this.trust.get(directory) as boolean;
  };

  /** For a program's own completion script, which may run the program in any way. */
  mayRun = (words: readonly string[]): boolean => {
    const risks = risksOf(words, this.state);
    if (risks.has("rust-overrides")) risks.add("project");
    return this.refusal(risks, this.state.cwd) === undefined;
  };

  /** The environment that a command is run in. */
  async environment(
    argv: readonly string[],
    cwd: string,
    signal: AbortSignal,
  ): Promise<Record<string, string>> {
    const project = this.isTrusted(cwd);
    const env = generatorEnvironment(this.state.env, { network: this.settings.suggest.network, project });
    if (project || !risksOf(argv, this.state).has("git-filters")) return env;
    return withoutGitDrivers(env, (await this.run({ argv: LIST_GIT_DRIVERS, cwd }, signal)).stdout);
  }

  /** Resolves whatever the exit status. Rejects when the command is held back, cannot start or is cancelled. */
  async run(command: Command, signal: AbortSignal): Promise<Fig.ExecuteCommandOutput> {
    const cwd = resolve(this.state.cwd, command.cwd ?? ".");
    const { argv } = command;
    if (argv.join(" ") === "ls -1ApL") {
      if (!this.settings.suggest.providers.filesystem)
        throw new HeldBack("suggest.providers.filesystem is off");
      return listAsLs(cwd);
    }
    const key = JSON.stringify([argv, cwd, command.env]);
    const known = this.outputs.get(key);
    if (known && Date.now() - known.at < REUSE_MS) return known.output;

    const folder = cwd === this.state.cwd || (await fileStamp(cwd)) ? cwd : this.state.cwd;
    await this.check(argv, folder);
    const env = { ...(await this.environment(argv, folder, signal)), ...definedOnly(command.env) };
    const output = await this.machine.run({ argv, cwd: folder, env }, signal);
    this.outputs.set(key, { at: Date.now(), output });
    evictOldest(this.outputs, MAX_REUSED);
    return output;
  }

  forget(): void {
    this.outputs.clear();
  }

  private async check(argv: string[], cwd: string): Promise<void> {
    const risks = risksOf(argv, { ...this.state, cwd });
    if (risks.has("rust-overrides") && !this.isTrusted(cwd)) {
      const override = await findUpwards(cwd, RUST_OVERRIDES);
      if (override && !isInside(homeDirectory(this.state.env), override.directory)) risks.add("project");
    }
    const refusal = this.refusal(risks, cwd);
    if (refusal) throw refusal;
  }

  private refusal(risks: Set<Risk>, cwd: string): HeldBack | undefined {
    if (risks.has("git") && !this.settings.suggest.providers.git)
      return new HeldBack("suggest.providers.git is off");
    if (risks.has("clipboard")) return new HeldBack("it reads the clipboard");
    if (risks.has("network") && !this.settings.suggest.network) {
      return new HeldBack("it uses the network", "Online lookup held back: set suggest.network to allow it");
    }
    if (risks.has("project") && !this.isTrusted(cwd)) {
      return new HeldBack(
        "it runs project code",
        "Project code held back: run `ghostline trust` to allow it",
      );
    }
    return undefined;
  }
}

function definedOnly(env: Command["env"] = {}): Record<string, string> {
  return Object.fromEntries(Object.entries(env).filter(([, value]) => value !== undefined)) as Record<
    string,
    string
  >;
}

/** Fig's file listers split this at newlines, so one inside a name travels as NUL, which no name holds. */
async function listAsLs(directory: string): Promise<Fig.ExecuteCommandOutput> {
  const { names } = await listFolder(directory);
  return { stdout: names.map((name) => name.replaceAll("\n", "\0")).join("\n"), stderr: "", status: 0 };
}
