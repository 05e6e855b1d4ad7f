// How a shell is started, with our hooks and no edit to any file.
import { accessSync, constants, readFileSync, statSync } from "node:fs";
import { basename, resolve } from "node:path";
import { type Environment, packageFile } from "../base/paths.ts";
import type { Program } from "./program.ts";
import type { ShellName } from "./state.ts";

/** Runs on the new terminal: copies the outer one's modes, and tells the rc block that this shell is ours. */
const WRAPPER = `
[ -z "$1" ] || PATH=/bin:/usr/bin:$PATH stty "$1" 2>/dev/null
export _GHOSTLINE_SHELL_PID=$$ _GHOSTLINE_TTY="$(PATH=/bin:/usr/bin:$PATH tty)"
shift
exec "$@"`;

function isRunnable(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

export function findShell(nameOrPath: string, env: Environment): string {
  if (nameOrPath.includes("/")) {
    if (isRunnable(nameOrPath)) return resolve(nameOrPath);
    throw new Error(`cannot run the shell ${nameOrPath}: it is not an executable file`);
  }
  const candidates = (env.PATH ?? "/usr/bin:/bin")
    .split(":")
    .map((folder) => `${folder || "."}/${nameOrPath}`);
  const found = candidates.find(isRunnable);
  if (!found) throw new Error(`cannot run the shell ${nameOrPath}: it is not on PATH`);
  return resolve(found);
}

/** Names such as `zsh-5.9` and `bash5` count. */
export function shellName(file: string): ShellName | undefined {
  return /^(zsh|bash|fish)(?:[-.\d]|$)/.exec(basename(file))?.[1] as ShellName | undefined;
}

export function withHooks(file: string, login: boolean, env: Environment): Program {
  const args = login ? ["-l"] : [];
  switch (shellName(file)) {
    case "zsh":
      return {
        file,
        args,
        env: { ...env, ZDOTDIR: packageFile("shell/zdotdir"), _GHOSTLINE_ZDOTDIR: env.ZDOTDIR },
      };
    case "bash": {
      const rcfile = packageFile("shell/rcfile.bash");
      if (!login) return { file, args: ["--rcfile", rcfile], env };
      // The bash 3.2 of macOS ignores ENV, and would stay in POSIX mode. It gets no hooks in any case.
      if (process.platform === "darwin" && file === "/bin/bash") return { file, args, env };
      // bash expands ENV as if it stood between double quotes.
      const ENV = rcfile.replace(/[$`\\]/g, "\\$&");
      return { file, args: ["--posix", "-l"], env: { ...env, ENV, _GHOSTLINE_ENV: env.ENV } };
    }
    case "fish": {
      const hooks = packageFile("shell/hooks.fish").replace(/['\\]/g, "\\$&");
      return { file, args: [...args, "--init-command", `source '${hooks}'`], env };
    }
    default:
      return { file, args, env };
  }
}

/** dash, which is often sh, drops variables with names such as those of exported bash functions. */
function oddlyNamedVariables(): string[] {
  try {
    const inherited = readFileSync(`/proc/${process.ppid}/environ`, "utf8").split("\0");
    return inherited.filter((pair) => /^\w[^=]*=/.test(pair) && !/^[A-Za-z_]\w*=/.test(pair));
  } catch {
    return [];
  }
}

/** `modes` is what `stty -g` printed for the outer terminal. */
export function onInnerTerminal({ file, args, env }: Program, modes: string): Program {
  const odd = oddlyNamedVariables();
  const command = odd.length > 0 ? ["/usr/bin/env", ...odd, file, ...args] : [file, ...args];
  return { file: "/bin/sh", args: ["-c", WRAPPER, "ghostline", modes, ...command], env };
}
