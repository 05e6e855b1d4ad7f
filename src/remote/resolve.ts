// Decides whether ghostline takes part in an ssh, docker or kubectl command, before anything connects.
import { statSync } from "node:fs";
import { loadConfig } from "../config/load.ts";
import { shellName } from "../shells/name.ts";
import { dockerTarget } from "./containers/docker.ts";
import { kubectlTarget } from "./containers/kubectl.ts";
import { failureOf } from "./failures.ts";
import { accountOf, readSettings } from "./ssh/settings.ts";
import { sshTarget } from "./ssh/target.ts";
import type { Target } from "./target.ts";

const PROGRAMS: Record<string, (args: string[]) => Target | undefined> = {
  ssh: sshTarget,
  docker: dockerTarget,
  kubectl: kubectlTarget,
};

/** We run the program several times, and a pipe such as `-F <(…)` or `--env-file=FIFO` can be read only once. */
function namesPipe(word: string): boolean {
  try {
    const path = word.replace(/^--[\w-]+=|^-\w=?/, "");
    return /\/dev\/(fd\/|stdin)|\/proc\/\w+\/fd\//.test(word) || statSync(path).isFIFO();
  } catch {
    return false;
  }
}

function isSkipped({ names }: Target): boolean {
  return loadConfig(process.env).config.remote.skip_hosts.some((pattern) => {
    const source = pattern.replace(/\W/g, (mark) => (mark === "*" ? ".*" : `\\${mark}`));
    return names.some((name) => new RegExp(`^${source}$`, "i").test(name));
  });
}

/** Undefined: the command is to run untouched. */
export function resolveTarget([program = "", ...args]: string[]): Target | undefined {
  const { GHOSTLINE_DISABLE, TERM = "dumb", KUBECONFIG = "" } = process.env;
  if (TERM === "dumb" || (GHOSTLINE_DISABLE || "0") !== "0") return undefined;
  if ([...args, ...(program === "kubectl" ? KUBECONFIG.split(":") : [])].some(namesPipe)) return undefined;
  const target = PROGRAMS[program]?.(args);
  if (!target || isSkipped(target)) return undefined;
  // A container is cheap to try, and may be another one under the same name.
  if (target.shell !== undefined) return shellName(target.shell) && target;
  const failure = failureOf(process.env, target.host);
  return failure && !failure.retry ? undefined : target;
}

/** The name under which trust is kept, for a name that a person gives: an ssh host, `docker:…` or `kubectl:…`. */
export function hostNamed(name: string): string {
  if (/^(docker|kubectl):./.test(name)) return name;
  const settings = readSettings(["--", name]);
  if (!settings) throw new Error(`ssh cannot read its settings for the host ${JSON.stringify(name)}`);
  return accountOf(settings);
}
