import { mkdirSync, mkdtempSync, readlinkSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { digest } from "../../base/digest.ts";
import { cacheDirectory, packageFile } from "../../base/paths.ts";
import { stampOf } from "../../base/stamp.ts";
import { generatorEnvironment, LIST_GIT_DRIVERS, withoutGitDrivers } from "../../machine/environment.ts";
import type { SourceContext } from "../source.ts";
import type { Launch } from "./launch.ts";

const CLIPBOARD = "pbpaste xclip xsel wl-paste".split(" ");
/** Completion scripts use these to fetch lists, and to reach whichever host is typed. */
const NETWORK = "curl wget ssh sftp nc ncat lftp smbclient smbtree showmount avahi-browse npx".split(" ");
const REGISTRY_CLIENTS = "npm cargo docker podman gem snap pip pip3 conda".split(" ");
/** These evaluate a project's files just to list its tasks. */
const PROJECT_TOOLS =
  `make gmake rake rails gradle mvn ant sbt bazel mix composer php bundle tox nox invoke inv fab
  pytest gulp grunt yarn pnpm nx ng task cargo rustc terraform vagrant`.split(/\s+/);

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
  const env = generatorEnvironment(state.env, { network, project: trusted });
  const path = (env.PATH ?? "/usr/bin:/bin").split(":");
  // A guard for a program that is not installed would make scripts believe that it is.
  const guarded = [...new Set([...refused, ...(network ? [] : REGISTRY_CLIENTS)])].filter((name) =>
    path.some((directory) => stampOf(join(directory, name)) !== undefined),
  );
  for (const name of ["BASH_ENV", "ENV", "SHELLOPTS", "BASHOPTS", "OLDPWD", "_"]) delete env[name];
  return {
    ...(!network && { GIT_ALLOW_PROTOCOL: "file" }),
    ...env,
    // `python -c` imports from the current directory first.
    ...(!trusted && { PYTHONSAFEPATH: "1" }),
    PATH: [inCache(state.env, (parent) => linkGuards(guarded, parent)), ...path].join(":"),
    PWD: state.cwd,
    HISTFILE: "/dev/null",
    _GHOSTLINE_REFUSED: refused.join(" "),
  };
}

/** Any script may run `git status`, which would run the filters that the repository's own config names. */
export async function withoutRepositoryCode(launch: Launch, context: SourceContext): Promise<Launch> {
  const { cwd, env } = launch;
  if (context.isTrusted(cwd)) return launch;
  const signal = AbortSignal.timeout(context.settings.suggest.generator_timeout_ms);
  const listing = await context.machine.run({ argv: LIST_GIT_DRIVERS, cwd, env }, signal).then(
    ({ stdout }) => stdout,
    // git is not installed, or does not answer here.
    () => "",
  );
  return { ...launch, env: withoutGitDrivers(env, listing) };
}
