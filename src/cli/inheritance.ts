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

function fromNoted(base64: string): Environment {
  // Where sh is bash, it has counted itself in SHLVL. And in /proc, glibc has cut its variable at each colon.
  const { SHLVL, GLIBC_TUNABLES } = process.env;
  const noted = Object.entries(decodeEnvironment(Buffer.from(base64, "base64")));
  const wanted = noted.filter(([name]) => !/^(?:glibc\.|_GHOSTLINE_(?:NODE|WATCHDOG)$)/.test(name));
  return { ...Object.fromEntries(wanted), SHLVL, GLIBC_TUNABLES };
}

/** Also puts this process's own variables back as they were, for the programs that a command runs. */
export function takeInheritance(): Inheritance {
  for (const name of ["NODE_OPTIONS", "NODE_EXTRA_CA_CERTS", "GLIBC_TUNABLES"]) {
    const value = takeVariable(`_GHOSTLINE_${name}`);
    if (value === undefined) delete process.env[name];
    else process.env[name] = value;
  }
  const modes = takeVariable("_GHOSTLINE_MODES") ?? "";
  const openFiles = takeVariable("_GHOSTLINE_OPEN_FILES") ?? "";
  const noted = takeVariable("_GHOSTLINE_ENVIRON");
  return { env: noted ? fromNoted(noted) : { ...process.env }, modes, openFiles };
}
