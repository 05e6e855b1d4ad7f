import { dirname, isAbsolute, join } from "node:path";
import { digest } from "../../base/digest.ts";
import { packageFile } from "../../base/paths.ts";
import { stampOf } from "../../base/stamp.ts";
import type { SourceContext } from "../source.ts";
import { guardedEnvironment } from "./guard.ts";
import type { Launch } from "./process.ts";

function findBashCompletion({ executable, env }: SourceContext["state"]): string {
  const prefixes = [
    dirname(dirname(executable)),
    env.HOMEBREW_PREFIX ?? "",
    "/usr/local",
    "/usr",
    "/opt/homebrew",
  ];
  const shared = [
    ...(env.XDG_DATA_DIRS ?? "").split(":"),
    ...prefixes.map((prefix) => join(prefix, "share")),
  ];
  const scripts = [
    ...shared.map((directory) => join(directory, "bash-completion/bash_completion")),
    ...[...prefixes, "/"].map((prefix) => join(prefix, "etc/bash_completion")),
  ];
  return scripts.find((script) => isAbsolute(script) && stampOf(script) !== undefined) ?? "";
}

/** Tells the bridge where to get the completions that the person's rc files set up. */
function ownDefinitions({
  shell,
  executable,
  env,
  completionPath,
}: SourceContext["state"]): Record<string, string> {
  const shared = join(env.GHOSTLINE_SESSION ?? "", `completions.${shell}`);
  const stamp = isAbsolute(shared) ? stampOf(shared) : undefined;
  // `ghostline complete` has no live shell to have run shell/bridge/share.*, so the bridge starts one.
  if (shell === "bash" ? !stamp : completionPath.length === 0) return { _GHOSTLINE_ASK_RC: executable };
  // The stamp is here so that a change starts the bridge afresh.
  return stamp ? { _GHOSTLINE_SHARED: shared, _GHOSTLINE_SHARED_STAMP: stamp } : {};
}

/** How to start the person's shell so that it answers questions about completion. */
export function launchFor(context: SourceContext): Launch {
  const { state } = context;
  const env = { ...guardedEnvironment(context), ...ownDefinitions(state) };
  const script = packageFile(`shell/bridge/bridge.${state.shell}`);
  // A relative entry would load completion scripts from whichever project the person has entered.
  const searchPath = state.completionPath.filter(
    (entry) => isAbsolute(entry) || context.isTrusted(state.cwd),
  );
  const cache = dirname(env.PATH?.split(":")[0] ?? "");
  const args = {
    zsh: () => [
      "-f",
      script,
      join(cache, `zcompdump-${digest([state.executable, ...searchPath].join())}`),
      ...searchPath,
    ],
    bash: () => ["--norc", "--noprofile", script, findBashCompletion(state)],
    fish: () => ["--private", script, env.PATH ?? "", ...searchPath],
  }[state.shell]();
  return { program: state.executable, args, cwd: state.cwd, env };
}
