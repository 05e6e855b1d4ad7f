// Decides whether ghostline takes part in an ssh, docker or kubectl command, before anything connects.
import { loadConfig } from "../config/load.ts";
import { shellName } from "../shells/name.ts";
import { dockerRoute } from "./containers/docker.ts";
import { kubectlRoute } from "./containers/kubectl.ts";
import { recentFailures } from "./failures.ts";
import type { Route } from "./route.ts";
import { accountOf, sshSettings } from "./ssh/login.ts";
import { sshRoute } from "./ssh/route.ts";

const ROUTES: Record<string, (args: string[]) => Route | undefined> = {
  ssh: sshRoute,
  docker: dockerRoute,
  kubectl: kubectlRoute,
};

function isSkipped({ names }: Route): boolean {
  return loadConfig(process.env).config.remote.skip_hosts.some((pattern) => {
    const source = pattern.replace(/\W/g, (mark) => (mark === "*" ? ".*" : `\\${mark}`));
    return names.some((name) => new RegExp(`^${source}$`, "i").test(name));
  });
}

/** Undefined: the command is to run untouched. */
export function routeFor([program = "", ...args]: string[]): Route | undefined {
  const { GHOSTLINE_DISABLE, TERM = "dumb" } = process.env;
  if (TERM === "dumb" || (GHOSTLINE_DISABLE || "0") !== "0") return undefined;
  const route = ROUTES[program]?.(args);
  if (!route || (route.shell !== undefined && !shellName(route.shell)) || isSkipped(route)) return undefined;
  const hasFailed = recentFailures(process.env).some(({ host }) => host === route.host);
  return hasFailed && route.avoidsRetries ? undefined : route;
}

/** The name under which trust is kept, for a name that a person gives: an ssh host, `docker:…` or `kubectl:…`. */
export function hostNamed(name: string): string {
  if (/^(docker|kubectl):./.test(name)) return name;
  const settings = sshSettings(["--", name]);
  if (!settings) throw new Error(`ssh cannot read its settings for the host ${JSON.stringify(name)}`);
  return accountOf(settings);
}
