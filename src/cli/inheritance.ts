// What the shell would have inherited from the terminal without us. shell/run-node.sh notes it before Node starts.
import type { Environment } from "../base/paths.ts";
import { decodeEnvironment } from "../proxy/environment-bytes.ts";

export interface Inheritance {
  env: Environment;
  /** What `stty -g` printed, or empty. */
  modes: string;
  /** The soft limit on open files, or empty. */
  openFiles: string;
}

/** Reads a variable that a launcher set for us, and keeps it from the shell. */
export function takeVariable(name: string): string | undefined {
  const value = process.env[name];
  delete process.env[name];
  return value;
}

/** Also puts this process's own variables back as they were, for the programs that a command runs. */
export function takeInheritance(): Inheritance {
  for (const name of ["NODE_OPTIONS", "NODE_EXTRA_CA_CERTS"]) {
    const value = takeVariable(`_GHOSTLINE_${name}`);
    if (value !== undefined) process.env[name] = value;
  }
  if (takeVariable("_GHOSTLINE_MALLOC")) takeVariable("MALLOC_TRIM_THRESHOLD_");
  const modes = takeVariable("_GHOSTLINE_MODES") ?? "";
  const openFiles = takeVariable("_GHOSTLINE_OPEN_FILES") ?? "";
  const noted = takeVariable("_GHOSTLINE_ENVIRON");
  const env = noted ? decodeEnvironment(Buffer.from(noted, "base64")) : process.env;
  // Where sh is bash, it has counted itself in the SHLVL that was noted.
  const { SHLVL } = process.env;
  return {
    env: { ...env, SHLVL, _GHOSTLINE_NODE: undefined, _GHOSTLINE_WATCHDOG: undefined },
    modes,
    openFiles,
  };
}
