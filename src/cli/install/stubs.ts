// The files between the rc block and the package. They hold what differs from one machine to the next.
import { readFileSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { dataDirectory, type Environment, packageFile } from "../../base/paths.ts";
import type { ShellName } from "../../shells/state.ts";

export const stubFile = (shell: ShellName, env: Environment): string =>
  join(dataDirectory(env), `init.${shell}`);
export const locatorFile = (env: Environment): string => join(dataDirectory(env), "locate.sh");
export const locatorText = (): string => readFileSync(packageFile("shell/stubs/locate.sh"), "utf8");

function assignment(shell: ShellName, name: string, value: string): string {
  if (shell === "fish") return `set -g ${name} '${value.replace(/['\\]/g, "\\$&")}'\n`;
  return `${shell === "zsh" ? "typeset -g " : ""}${name}='${value.replaceAll("'", "'\\''")}'\n`;
}

export function stubText(shell: ShellName): string {
  return (
    assignment(shell, "_ghostline_root", realpathSync(packageFile())) +
    assignment(shell, "_ghostline_node", process.execPath) +
    readFileSync(packageFile(`shell/stubs/init.${shell}`), "utf8")
  );
}
