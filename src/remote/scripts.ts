// What is sent to a host so that its shells start with our hooks, as a local one does.
import { readFileSync } from "node:fs";
import { type Environment, packageFile } from "../base/paths.ts";
import { LAUNCHERS } from "../shells/launch.ts";
import { SHELL_LIST, SHELL_NAMES, type ShellName } from "../shells/name.ts";
import { OLDEST_VERSION } from "../shells/versions.ts";
import { callOf, quote } from "./channel/quote.ts";

/** These shells take the hooks along into others. shell/remote/follow.NAME is put around the first script that each reads. */
const FOLLOWERS: ShellName[] = ["zsh", "bash", "fish"];
/** What follow.fish finds first on PATH. */
const SHIM = '#!/bin/sh\nPATH=${PATH#*:}\nexec /bin/sh "${0%/bin/*}/start-shell" "${0##*/}" "$@"\n';

/** Comments and indents are a third of the bytes, and a login waits for these. */
const script = (name: string): string =>
  readFileSync(packageFile("shell", name), "utf8").replace(/^[ \t]*(#.*\n)?/gm, "");

/** Stands for a variable of start-shell.sh, whose value only the host knows. No real text holds a NUL. */
const placeholder = (name: string): string => `\0${name}\0`;
const HOST_ENVIRONMENT: Environment = new Proxy({}, { get: (_, name) => placeholder(String(name)) });

const wordOf = (text: string): string =>
  text
    .split("\0")
    .map((part, at) => (at % 2 ? `"$${part}"` : part && quote(part)))
    .join("");

/** A copy of a variable that is not set is not set either. */
function assignmentOf([name, value]: [string, string | undefined]): string {
  const copied = /^\0(\w+)\0$/.exec(value ?? "")?.[1];
  if (copied) return `\${${copied}+"${name}=$${copied}"}`;
  return value === undefined ? "" : wordOf(`${name}=${value}`);
}

function launchCase(shell: ShellName, login: boolean): string {
  const [file, scripts] = [placeholder("_ghostline_program"), placeholder("_ghostline_folder")];
  const { args, variables } = LAUNCHERS[shell].start({
    file,
    login,
    platform: "",
    scripts,
    env: HOST_ENVIRONMENT,
  });
  const assignments = Object.entries(variables).map(assignmentOf).join(" ");
  const command = `${assignments && `export ${assignments}; `}exec ${[file, ...args].map(wordOf).join(" ")}`;
  return `'${shell}${login ? " login" : ""}') ${command} ;;`;
}

/** `_GHOSTLINE_SHELL_PID`: if ghostline is installed there too, its rc block then starts no second proxy. */
const startShellScript = (token: string): string => `
_ghostline_shells=${quote(SHELL_LIST)}
_ghostline_oldest() { case $1 in
${SHELL_NAMES.map((shell) => `${shell}) _ghostline_needed=${OLDEST_VERSION[shell]} ;;`).join("\n")}
*) _ghostline_needed= ;;
esac; }
_ghostline_launch() {
export GHOSTLINE_SESSION="$_ghostline_folder" _GHOSTLINE_TOKEN=${token} _GHOSTLINE_SHELL_PID=$$
case $1 in
${SHELL_NAMES.flatMap((shell) => [launchCase(shell, false), launchCase(shell, true)]).join("\n")}
esac; }
${script("remote/start-shell.sh")}`;

/** The command for the host's terminal. With no `shell`, it starts the account's own as a login shell. */
export function bootstrapCommand(greeting: string, shell?: string): string[] {
  const lines = script("remote/bootstrap.sh")
    .trim()
    .split(/\s*\n\s*/);
  const line = lines.join("; ").replace(/\b(then|else|do);/g, "$1");
  return ["sh", "-c", line, "sh", greeting, ...(shell ? [shell] : [])];
}

/** Starts the far end of the side channel in this folder. */
export const serverScript = (folder: string): string =>
  script("remote/channel.sh") + callOf(["serve", folder]);

/** A call for each kilobyte, so that a key never waits long behind one. */
const writeFile = (name: string, text: string): string[] =>
  (text.match(/.{1,1000}/gsu) ?? [""]).map((part) => callOf(["append", name, part]));

/** The calls that write what every shell needs. */
export const commonFiles = (token: string): string[] => [
  ...writeFile("start-shell", startShellScript(token)),
  ...SHELL_NAMES.flatMap((shell) => writeFile(`bin/${shell}`, SHIM)),
];

/** The calls that write a shell's hooks. */
export function hookFiles(shell: ShellName): string[] {
  const files = LAUNCHERS[shell].scripts.flatMap((name, at) => {
    const follower = at === 0 && FOLLOWERS.includes(shell) ? script(`remote/follow.${shell}`) : ": SCRIPT";
    return writeFile(
      name,
      follower.replace(": SCRIPT", () => script(name)),
    );
  });
  return [...files, ...writeFile(`has-${shell}`, "")];
}
