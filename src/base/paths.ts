import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, isAbsolute, join } from "node:path";

export type Environment = Readonly<Record<string, string | undefined>>;

export function homeDirectory(env: Environment): string {
  return env.HOME || homedir();
}

/** The XDG specification says to ignore a relative value. */
function xdgHome(env: Environment, variable: string, fallback: string): string {
  const value = env[variable];
  return value && isAbsolute(value) ? value : join(homeDirectory(env), fallback);
}

export const configHome = (env: Environment): string => xdgHome(env, "XDG_CONFIG_HOME", ".config");
export const dataHome = (env: Environment): string => xdgHome(env, "XDG_DATA_HOME", ".local/share");

export const configDirectory = (env: Environment): string => join(configHome(env), "ghostline");
export const dataDirectory = (env: Environment): string => join(dataHome(env), "ghostline");
export const stateDirectory = (env: Environment): string =>
  join(xdgHome(env, "XDG_STATE_HOME", ".local/state"), "ghostline");
export const cacheDirectory = (env: Environment): string =>
  join(xdgHome(env, "XDG_CACHE_HOME", ".cache"), "ghostline");

export const configFile = (env: Environment): string => join(configDirectory(env), "config.toml");
export const logFile = (env: Environment): string => join(stateDirectory(env), "ghostline.log");

let packageRoot: string | undefined;

/** A file that ships with ghostline. The root is searched for, as bundles and sources lie at different depths. */
export function packageFile(...segments: string[]): string {
  if (packageRoot === undefined) {
    packageRoot = __dirname;
    while (!existsSync(join(packageRoot, "package.json")) && packageRoot !== "/") {
      packageRoot = dirname(packageRoot);
    }
  }
  return join(packageRoot, ...segments);
}
