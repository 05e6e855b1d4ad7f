// The rc block starts its shell a second time, behind the proxy, with the same arguments, environment and
// descriptors. It does so only for a start that can be repeated exactly, and for a person at a terminal window.
// Any other shell stays plain without a word, and the doctor asks this file why.

import { fstatSync, readdirSync, readlinkSync, statSync } from "node:fs";
import { attempt } from "../../base/attempt.ts";
import type { Environment } from "../../base/paths.ts";
import { processStat } from "../../proxy/process-stat.ts";
import { LAUNCHERS } from "../../shells/launch.ts";
import type { SafeOptions } from "../../shells/launcher.ts";
import { type ShellName, shellName } from "../../shells/name.ts";
import { otherOwner } from "./home-owner.ts";
import type { Inheritance } from "./inheritance.ts";
import type { RecordedStart } from "./recorded.ts";

export interface ShellStart extends RecordedStart {
  shell: ShellName;
  pid: number;
  /** A process that has the shell's standard input and error. */
  streamsOf: number;
}

const CONSOLE = /^\/dev\/(?:console|tty\w+|hvc\d+)$/;
/** The local flags in what `stty -g` prints: the fourth field on Linux, and a named one on macOS. */
const LOCAL_FLAGS = /(?:^(?:[\da-f]+:){3}|lflag=)([\da-f]+)/;
const ECHO = 0x8;

const targetOf = (pid: number | string, descriptor: number | string): string | undefined =>
  attempt(() => readlinkSync(`/proc/${pid}/fd/${descriptor}`));

/** A pipe, as in `--rcfile <(…)`, cannot be read twice. */
const isRegularFile = (path: string): boolean =>
  !path.startsWith("/dev/") && Boolean(attempt(() => statSync(path).isFile()));

function unsafeArgument(args: string[], options: SafeOptions): string | undefined {
  const { flags, withFile, withCode } = options;
  const [word, value, ...rest] = args;
  if (word === undefined) return undefined;
  if (flags.test(word)) return unsafeArgument(args.slice(1), options);
  if (value === undefined) return word;
  const isSafe =
    flags.test(`${word} ${value}`) || withCode?.test(word) || (withFile?.test(word) && isRegularFile(value));
  return isSafe ? unsafeArgument(rest, options) : word;
}

function whyUnrepeatable({ shell, argv, env, streamsOf }: ShellStart): string | undefined {
  const [name, ...args] = argv;
  if (name === undefined) return "its arguments cannot be told apart";
  // Under a name such as `sh` or `rbash`, a shell is another program.
  if (shellName(name.replace(/^-/, "")) !== shell) return `it was started under another name than ${shell}`;
  const unsafe = unsafeArgument(args, LAUNCHERS[shell].safeOptions);
  if (unsafe !== undefined) {
    const what = /^[-+]/.test(unsafe) ? `the option ${unsafe.replace(/=.*/s, "")}` : "an argument";
    return `it was given ${what}, which is not known to be safe to repeat`;
  }
  if (!env && args.includes("--posix")) return "the variables that it was started with cannot be read";
  const [input, error] = [0, 2].map(
    (descriptor) => targetOf(streamsOf, descriptor) ?? fstatSync(descriptor).rdev,
  );
  return input === error ? undefined : "its standard error is redirected";
}

/** Its parent runs in another terminal, and has a pipe to it: a file manager that listens for its folder, say. */
function reportsToParent({ pid, streamsOf }: ShellStart, descriptors: number[]): boolean {
  const pipes = descriptors
    .map((descriptor) => targetOf("self", descriptor))
    .filter((to) => to?.startsWith("pipe:"));
  if (pipes.length === 0) return false;
  const parent = processStat(pid)?.parent ?? "";
  const terminal = targetOf(parent, 0);
  if (!terminal?.startsWith("/dev/pts/") || terminal === targetOf(streamsOf, 0)) return false;
  return readdirSync(`/proc/${parent}/fd`).some((descriptor) =>
    pipes.includes(targetOf(parent, descriptor) ?? ""),
  );
}

function whyNoPerson(start: ShellStart, { env, modes, descriptors }: Inheritance): string | undefined {
  // A profile may start the desktop if `tty` names the console, and would find the inner terminal there.
  if (CONSOLE.test(targetOf(start.streamsOf, 0) ?? "") || (env.TERM === "linux" && !env.SSH_TTY)) {
    return "it runs on a console";
  }
  // Terminals begin with echo on, and programs that type into a shell turn it off.
  const flags = LOCAL_FLAGS.exec(modes)?.[1];
  const isEchoOff = flags !== undefined && (Number.parseInt(flags, 16) & ECHO) === 0;
  // Where there is no /proc, Midnight Commander is known by its variable.
  const isDriven = isEchoOff || env.MC_SID === String(start.pid) || reportsToParent(start, descriptors);
  return isDriven ? "another program drives it" : undefined;
}

export const whyNotAtHome = (env: Environment): string | undefined =>
  otherOwner(env) && "it runs as root in another user's home, where root's files would be in the way";

/** Why the shell is to stay plain, if it is. */
export const whyPlain = (start: ShellStart, inheritance: Inheritance): string | undefined =>
  whyUnrepeatable(start) ?? whyNoPerson(start, inheritance) ?? whyNotAtHome(inheritance.env);
