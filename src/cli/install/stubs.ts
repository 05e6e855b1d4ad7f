// The files between the rc block and the package. They hold what differs from one machine to the next.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { dataDirectory, type Environment, packageFile } from "../../base/paths.ts";
import { INSTALLERS } from "../../shells/installers.ts";
import type { ShellName } from "../../shells/name.ts";
import { lastingPath, packageAsOnPath } from "./lasting-path.ts";

export const stubFile = (shell: ShellName, env: Environment): string =>
  join(dataDirectory(env), INSTALLERS[shell].stub.name);
export const locatorFile = (env: Environment): string => join(dataDirectory(env), "locate.sh");
export const locatorText = (): string => readFileSync(packageFile("shell/stubs/locate.sh"), "utf8");

export function stubText(shell: ShellName, env: Environment): string {
  const { assignment, stub } = INSTALLERS[shell];
  return [
    assignment("_ghostline_root", lastingPath(packageFile(), packageAsOnPath(env))),
    assignment("_ghostline_node", lastingPath(process.execPath)),
    readFileSync(packageFile("shell/stubs", stub.template), "utf8"),
  ].join("\n");
}
