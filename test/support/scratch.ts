import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, realpathSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const GHOSTLINE = join(ROOT, "bin/ghostline");

const NETWORK_TOOLS = "curl wget gh docker kubectl aws gcloud az ssh scp heroku fly brew npx".split(" ");

/** Each tab lists every folder on PATH, so one that has two names, as /bin and /usr/bin do, is there once. */
function usualPath() {
  const folders = [
    ...process.env.PATH.split(":"),
    dirname(process.execPath),
    join(ROOT, ".cache/tools/bin"),
  ].filter(existsSync);
  const real = folders.map((folder) => realpathSync.native(folder));
  return folders.filter((_, at) => real.indexOf(real[at]) === at).join(":");
}

/** A throwaway HOME, with programs that could reach the network stubbed first on PATH. */
export class Scratch {
  root = realpathSync(mkdtempSync(join(tmpdir(), "gl-")));
  home = join(this.root, "home");
  bin = join(this.root, "bin");
  env: Record<string, string> = {
    HOME: this.home,
    PATH: `${this.bin}:${usualPath()}`,
    // A machine may have tens of thousands of man pages, or none.
    MANPATH: join(this.root, "man"),
    TERM: "xterm-256color",
    LANG: process.platform === "darwin" ? "en_US.UTF-8" : "C.UTF-8",
    GIT_CONFIG_NOSYSTEM: "1",
    BASH_SILENCE_DEPRECATION_WARNING: "1",
  };

  constructor() {
    mkdirSync(this.home);
    for (const tool of NETWORK_TOOLS) this.stub(tool, "exit 1");
  }

  /** Writes a file under HOME and returns its path. */
  write(path: string, content: string | Buffer = "", mode = 0o644) {
    const file = join(this.home, path);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, content, { mode });
    return file;
  }

  /** Puts a sh script first on PATH. */
  stub(name: string, script: string) {
    mkdirSync(this.bin, { recursive: true });
    writeFileSync(join(this.bin, name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  }

  run(program: string, args: string[], options = {}) {
    return spawnSync(program, args, { cwd: this.home, env: this.env, encoding: "utf8", ...options });
  }

  ghostline(args: string[], options = {}) {
    return this.run(GHOSTLINE, args, options);
  }

  /** Makes HOME, or a folder in it, a repository with one commit on main and these branches. */
  gitRepository(branches: string[] = [], folder = ".") {
    const cwd = join(this.home, folder);
    mkdirSync(cwd, { recursive: true });
    const git = (...args) =>
      this.run("git", ["-c", "user.name=t", "-c", "user.email=t@t.invalid", ...args], { cwd });
    git("init", "-q", "-b", "main");
    git("commit", "-q", "--allow-empty", "-m", "Start");
    for (const branch of branches) git("branch", branch);
    return cwd;
  }

  /** A nested shell can outlive its terminal and then write its history. Once moved, its HOME is out of its reach. */
  remove() {
    const moved = `${this.root}.gone`;
    if (existsSync(this.root)) renameSync(this.root, moved);
    // A program that is still ending, as a host's side channel may be, can write into its folder meanwhile.
    for (let tries = 1; ; tries++) {
      try {
        return rmSync(moved, { recursive: true, force: true });
      } catch (error) {
        if (error.code !== "ENOTEMPTY" || tries === 20) throw error;
      }
    }
  }
}

/** A scratch HOME that is removed when the current test ends. */
export function scratch() {
  const home = new Scratch();
  onTestFinished(() => home.remove());
  return home;
}
