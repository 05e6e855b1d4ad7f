import { configFile, type Environment } from "../base/paths.ts";
import { stampOf } from "../base/stamp.ts";
import { loadConfig } from "./load.ts";
import { describeProblem, type LoadedConfig } from "./problem.ts";
import type { Config } from "./schema.ts";

/** A file that is not a config at all has a problem on every line. */
const MAX_MESSAGES = 5;

const stampOfAll = (files: string[]): string => files.map(stampOf).join();

/** The config as it is on disk now. Looking costs a `stat` for each file, and a watcher would cost a thread. */
export class LiveConfig {
  private loaded: LoadedConfig;
  private file: string;
  private stamp: string;
  private told = new Set<string>();
  /** Called when the shell turns out to keep its config or state elsewhere than this process was told. */
  onMove: (() => void) | undefined;

  constructor(public env: Environment) {
    this.file = configFile(env);
    this.loaded = loadConfig(env);
    this.stamp = stampOfAll(this.loaded.files);
  }

  /** The same object until something changes. An rc file may have moved the config home, hence `env`. */
  current(env: Environment = this.env): Config {
    const file = env === this.env ? this.file : configFile(env);
    const stamp = stampOfAll(this.loaded.files);
    const hasMoved = file !== this.file || env.XDG_STATE_HOME !== this.env.XDG_STATE_HOME;
    this.env = env;
    if (file !== this.file || stamp !== this.stamp) {
      const watched = this.loaded.files.join();
      this.file = file;
      this.loaded = loadConfig(env);
      // Stamped before reading where possible, so that a write in between is seen next time.
      this.stamp = this.loaded.files.join() === watched ? stamp : stampOfAll(this.loaded.files);
    }
    if (hasMoved) this.onMove?.();
    return this.loaded.config;
  }

  /** The config as it was when last looked at. */
  get last(): Config {
    return this.loaded.config;
  }

  /** A line for each problem that has not been mentioned yet. */
  takeMessages(): string {
    const problems = this.loaded.problems.map(describeProblem);
    const lines = problems.filter((problem) => !this.told.has(problem));
    this.told = new Set(problems);
    if (lines.length > MAX_MESSAGES) {
      lines.splice(MAX_MESSAGES, lines.length, "there is more: run 'ghostline config check'");
    }
    return lines.map((line) => `ghostline: ${line}\r\n`).join("");
  }
}
