// What is sent to a host so that its shell starts with our hooks, as a local one does.
import { readFileSync } from "node:fs";
import { type Environment, packageFile } from "../base/paths.ts";
import { LAUNCHERS } from "../shells/launch.ts";
import type { ShellName } from "../shells/name.ts";
import { callOf } from "./channel/quote.ts";

export interface RemoteStart {
  shell: ShellName;
  /** The shell's name or path over there. */
  file: string;
  login: boolean;
  platform: string;
  token: string;
}

/** Stands for a variable of boot.sh, whose value only the host knows. No real text holds a NUL. */
const placeholder = (name: string): string => `\0${name}\0`;
const HOST_ENVIRONMENT: Environment = new Proxy({}, { get: (_, name) => placeholder(String(name)) });

const wordOf = (text: string): string =>
  text
    .split("\0")
    .map((part, at) => (at % 2 ? `"$${part}"` : `'${part.replaceAll("'", "'\\''")}'`))
    .join("");

/** A copy of a variable that is not set is not set either. */
function assignmentOf([name, value]: [string, string | undefined]): string {
  const copied = /^\0(\w+)\0$/.exec(value ?? "")?.[1];
  if (copied) return `\${${copied}+"${name}=$${copied}"}`;
  return value === undefined ? "" : wordOf(`${name}=${value}`);
}

const script = (name: string): string => readFileSync(packageFile("shell", name), "utf8");

function bootScript({ shell, file, login, platform, token }: RemoteStart): string {
  const scripts = placeholder("folder");
  const { args, variables } = LAUNCHERS[shell].start({
    file,
    login,
    platform,
    scripts,
    env: HOST_ENVIRONMENT,
  });
  const ours = {
    GHOSTLINE_SESSION: scripts,
    _GHOSTLINE_TOKEN: token,
    // If ghostline is installed there too, its rc block then starts no second proxy.
    _GHOSTLINE_SHELL_PID: placeholder("$"),
  };
  return [
    script("remote/boot.sh"),
    ...(login ? ["log_in"] : []),
    `export ${Object.entries({ ...variables, ...ours })
      .map(assignmentOf)
      .join(" ")}`,
    `exec ${[file, ...args].map(wordOf).join(" ")}\n`,
  ].join("\n");
}

/** Everything for the side channel's sh, in one piece, so that setting up takes one round trip. */
export function setUpScript(start: RemoteStart): string {
  const files = LAUNCHERS[start.shell].scripts.map((name) => callOf(["put", name, script(name)]));
  return [
    script("remote/channel.sh"),
    "make_folder || refuse\n",
    ...files,
    callOf(["put", "boot", bootScript(start)]),
    callOf(["serve", "describe", start.file]),
  ].join("");
}
