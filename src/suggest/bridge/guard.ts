import { mkdirSync, mkdtempSync, readlinkSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { isAbsolute, join } from "node:path";
import { cacheDirectory, packageFile } from "../../config/paths.ts";
import { stampOf } from "../custom/stamp.ts";
import type { SourceContext } from "../source.ts";
import { digest } from "./digest.ts";

const CLIPBOARD = "pbpaste xclip xsel wl-paste".split(" ");
/** Completion scripts use these to fetch lists, and to reach whichever host is typed. */
const NETWORK = "curl wget ssh sftp nc ncat lftp smbclient smbtree showmount avahi-browse npx".split(" ");
const REGISTRY_CLIENTS = "npm cargo docker podman gem snap pip pip3 conda".split(" ");
/** These evaluate a project's files just to list its tasks. */
const PROJECT_TOOLS =
  "make gmake rake gradle mvn ant sbt mix composer bundle tox nox invoke inv fab gulp grunt".split(" ");

/** A directory of links to guard.sh, one for each name. */
function linkGuards(names: string[], parent: string): string {
  const script = packageFile("shell/bridge/guard.sh");
  const directory = join(parent, `guard-${digest([script, ...names].join())}`);
  mkdirSync(directory, { recursive: true, mode: 0o700 });
  for (const name of names) {
    try {
      symlinkSync(script, join(directory, name));
    } catch {
      if (readlinkSync(join(directory, name)) !== script)
        throw new Error(`${directory} holds a stray ${name}`);
    }
  }
  return directory;
}

let spareDirectory: string | undefined;

/** Runs `use` on the bridge's cache directory, or on a temporary one where that cannot be written. */
function inCache(env: Record<string, string>, use: (directory: string) => string): string {
  try {
    return use(join(cacheDirectory(env), "bridge"));
  } catch {
    spareDirectory ??= mkdtempSync(join(tmpdir(), "ghostline-"));
    return use(spareDirectory);
  }
}

/** The shell's environment, changed so that a completion script keeps to the rules that generators keep to. */
export function guardedEnvironment({ state, settings, isTrusted }: SourceContext): Record<string, string> {
  const trusted = isTrusted(state.cwd);
  const { network } = settings.suggest;
  const refused = [...CLIPBOARD, ...(network ? [] : NETWORK), ...(trusted ? [] : PROJECT_TOOLS)];
  const path = (state.env.PATH ?? "/usr/bin:/bin").split(":").filter((entry) => trusted || isAbsolute(entry));
  // A guard for a program that is not installed would make scripts believe that it is.
  const guarded = [...refused, ...(network ? [] : REGISTRY_CLIENTS)].filter((name) =>
    path.some((directory) => stampOf(join(directory, name)) !== undefined),
  );
  const env: Record<string, string> = {
    ...state.env,
    PATH: [inCache(state.env, (parent) => linkGuards(guarded, parent)), ...path].join(":"),
    PWD: state.cwd,
    TERM: "dumb",
    NO_COLOR: "1",
    HISTFILE: "/dev/null",
    GHOSTLINE_DISABLE: "1",
    GIT_OPTIONAL_LOCKS: "0",
    GIT_TERMINAL_PROMPT: "0",
    _GHOSTLINE_REFUSED: refused.join(" "),
  };
  if (!trusted) {
    const count = Number(env.GIT_CONFIG_COUNT) || 0;
    env[`GIT_CONFIG_KEY_${count}`] = "core.fsmonitor";
    env[`GIT_CONFIG_VALUE_${count}`] = "false";
    env.GIT_CONFIG_COUNT = String(count + 1);
    // `python -c` imports from the current directory first.
    env.PYTHONSAFEPATH = "1";
  }
  if (!network) env.GIT_ALLOW_PROTOCOL = "file";
  for (const name of ["BASH_ENV", "ENV", "SHELLOPTS", "BASHOPTS", "OLDPWD", "_"]) delete env[name];
  return env;
}
