// How a shell is started, with our hooks and no edit to any file.
import { resolve } from "node:path";
import { isExecutable } from "../base/executable.ts";
import { type Environment, packageFile } from "../base/paths.ts";
import { bashLauncher } from "./bash/launch.ts";
import { elvishLauncher } from "./elvish/launch.ts";
import { fishLauncher } from "./fish/launch.ts";
import { type Launcher, loginFlag } from "./launcher.ts";
import { type ShellName, shellName } from "./name.ts";
import { nuLauncher } from "./nu/launch.ts";
import type { Program } from "./program.ts";
import { zshLauncher } from "./zsh/launch.ts";

export const LAUNCHERS: Record<ShellName, Launcher> = {
  zsh: zshLauncher,
  bash: bashLauncher,
  fish: fishLauncher,
  nu: nuLauncher,
  elvish: elvishLauncher,
};

export function findShell(nameOrPath: string, env: Environment): string {
  if (nameOrPath.includes("/")) {
    if (isExecutable(nameOrPath)) return resolve(nameOrPath);
    throw new Error(`cannot run the shell ${nameOrPath}: it is not an executable file`);
  }
  const candidates = (env.PATH ?? "/usr/bin:/bin")
    .split(":")
    .map((folder) => `${folder || "."}/${nameOrPath}`);
  const found = candidates.find(isExecutable);
  if (!found) throw new Error(`cannot run the shell ${nameOrPath}: it is not on PATH`);
  return resolve(found);
}

/** `scripts`: the folder that holds our shell scripts. */
export function withHooks(
  file: string,
  login: boolean,
  env: Environment,
  scripts = packageFile("shell"),
): Program {
  const name = shellName(file);
  const start = { file, login, env, scripts, platform: process.platform };
  const { args, variables } = name ? LAUNCHERS[name].start(start) : { args: loginFlag(login), variables: {} };
  return { file, args, env: { ...env, ...variables } };
}
