// What the shell would have inherited from the terminal without us. shell/run-node.sh notes it before Node starts.

import { fstatSync } from "node:fs";
import { attempt } from "../../base/attempt.ts";
import type { Environment } from "../../base/paths.ts";
import { decodeEnvironment } from "../../proxy/environment-bytes.ts";
import type { Inherited } from "../../proxy/inner-terminal.ts";
import { parseStat } from "../../proxy/process-stat.ts";

export interface Inheritance extends Required<Inherited> {
  env: Environment;
  /** Those above 2 that are open. */
  descriptors: number[];
}

const KEPT = "_GHOSTLINE_KEPT_";
/** SIGQUIT and the three that stop a job. Shells ignore these for their own reasons, and set them afresh. */
const SHELLS_OWN_SIGNALS = [3, 20, 21, 22];

/** Reads a variable that a launcher set for us, and keeps it from the shell. */
export function takeVariable(name: string): string | undefined {
  const value = process.env[name];
  delete process.env[name];
  return value;
}

function fromNoted(base64: string): Environment {
  const { _GHOSTLINE_NODE, _GHOSTLINE_WATCHDOG, ...env } = decodeEnvironment(Buffer.from(base64, "base64"));
  // Where sh is bash, it has counted itself.
  return { ...env, SHLVL: process.env.SHLVL };
}

function ignoredIn(stat: string): number[] {
  const bits = Number(parseStat(stat).ignoredSignals);
  const signals = Array.from({ length: 31 }, (_, index) => index + 1);
  return signals.filter((signal) => bits & (1 << (signal - 1)) && !SHELLS_OWN_SIGNALS.includes(signal));
}

/** Also puts this process's own variables back as they were, for the programs that a command runs. */
export function takeInheritance(): Inheritance {
  delete process.env.GLIBC_TUNABLES;
  for (const name of Object.keys(process.env)) {
    if (name.startsWith(KEPT)) process.env[name.slice(KEPT.length)] = takeVariable(name);
  }
  const [noted, stat = "", limitAndModes = "", descriptors = ""] = [
    "ENVIRON",
    "STAT",
    "LIMIT_AND_MODES",
    "DESCRIPTORS",
  ].map((name) => takeVariable(`_GHOSTLINE_${name}`));
  const [openFiles = "", modes = ""] = limitAndModes.split("\n");
  return {
    env: noted ? fromNoted(noted) : { ...process.env },
    modes,
    openFiles,
    ignoredSignals: ignoredIn(stat),
    descriptors: descriptors
      .split(" ")
      .map(Number)
      .filter((descriptor) => descriptor > 2 && attempt(() => fstatSync(descriptor))),
  };
}
