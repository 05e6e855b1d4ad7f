// Which shells are here, and the files that each reads first.
import { spawnSync } from "node:child_process";
import { accessSync, constants, existsSync, statSync } from "node:fs";
import { basename, isAbsolute, join } from "node:path";
import { configHome, type Environment, homeDirectory } from "../../base/paths.ts";
import { readConfigFile } from "../../config/file.ts";
import type { ShellName } from "../../shells/state.ts";
import { isTooOld, versionIn } from "../../shells/versions.ts";
import { entryAt } from "./files.ts";

export const SHELL_NAMES: readonly ShellName[] = ["zsh", "bash", "fish"];

/** In the order that bash tries them: it reads only the first that exists. */
const BASH_LOGIN_FILES = [".bash_profile", ".bash_login", ".profile"];
/** Only ends the wait for a shell whose start-up file hangs. */
const QUESTION_TIMEOUT_MS = 10_000;

export interface InstalledShell {
  name: ShellName;
  path: string;
  version: string;
  supported: boolean;
}

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return isAbsolute(path) && statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The login shell's own binary comes before another of its name on PATH. */
function findProgram(name: ShellName, env: Environment): string | undefined {
  const onPath = (env.PATH ?? "").split(":").map((folder) => join(folder, name));
  return [env.SHELL ?? "", ...onPath].find((path) => basename(path) === name && isProgram(path));
}

function ask(program: string, args: string[], env: Environment): string {
  const stdio = ["ignore", "pipe", "ignore"] as const;
  const options = { env, stdio: [...stdio], timeout: QUESTION_TIMEOUT_MS, encoding: "utf8" as const };
  return spawnSync(program, args, options).stdout ?? "";
}

export function installedShells(env: Environment): InstalledShell[] {
  return SHELL_NAMES.flatMap((name) => {
    const path = findProgram(name, env);
    if (!path) return [];
    const version = versionIn(ask(path, ["--version"], env));
    return [{ name, path, version, supported: !isTooOld(name, version) }];
  });
}

/**
 * zsh reads one `.zshenv`, from wherever ZDOTDIR points at that moment. Where `~/.zshenv` itself moves ZDOTDIR,
 * a new tab reads that file while a nested shell or a tmux pane reads the other, so both count.
 */
function zshFolders(env: Environment): string[] {
  const home = homeDirectory(env);
  const zsh = findProgram("zsh", env);
  const folderAfter = (flags: string): string => {
    const answer = zsh && ask(zsh, [flags, 'print -rN -- "" "${ZDOTDIR-}"'], env).split("\0").at(-2);
    return [answer, env.ZDOTDIR].find((folder) => folder && isAbsolute(folder)) ?? home;
  };
  const inHome = readConfigFile(join(home, ".zshenv"));
  const moves =
    inHome.kind === "text" &&
    /^[^#\n]*(ZDOTDIR|source |\. )/m.test(inHome.text.replace(/^.*ghostline.*$/gm, ""));
  return moves ? [home, folderAfter("-fc"), folderAfter("-c")] : [folderAfter("-fc")];
}

/** Where the block belongs. With no login file, bash gets a `.profile`: that name hides no other. */
export function rcFiles(shell: ShellName, env: Environment): string[] {
  const home = homeDirectory(env);
  if (shell === "zsh") return [...new Set(zshFolders(env))].map((folder) => join(folder, ".zshenv"));
  if (shell === "fish") return [join(configHome(env), "fish/conf.d/00-ghostline.fish")];
  const loginFile = BASH_LOGIN_FILES.find((name) => existsSync(join(home, name))) ?? ".profile";
  return [join(home, ".bashrc"), join(home, loginFile)];
}

/** Every file that a block may be in, since people move them. */
export function possibleRcFiles(shell: ShellName, env: Environment): string[] {
  const home = homeDirectory(env);
  const others = {
    zsh: () =>
      [home, ...zshFolders(env)].flatMap((folder) =>
        [".zshenv", ".zprofile", ".zshrc"].map((name) => join(folder, name)),
      ),
    bash: () => [".bashrc", ...BASH_LOGIN_FILES].map((name) => join(home, name)),
    fish: () => [...rcFiles("fish", env), join(configHome(env), "fish/config.fish")],
  };
  return [...new Set(others[shell]())].filter(entryAt);
}
