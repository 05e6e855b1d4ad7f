// Node cannot run code between fork and exec, so a short script prepares the new terminal and becomes the shell.
// It is bash's, since dash can neither choose a program's first argument nor name a descriptor above 9.
import { existsSync } from "node:fs";
import { hasRawBytes } from "../base/raw-bytes.ts";
import type { Program } from "../shells/program.ts";
import { quoteBytes } from "./environment-bytes.ts";
import { runSystemProgram, SYSTEM_PATH } from "./system-program.ts";

/** What Node changes as it starts, and the shell is to have as it was. */
export interface Inherited {
  /** What `stty -g` printed, or empty. */
  modes: string;
  /** The soft limit on open files, or empty. */
  openFiles: string;
  ignoredSignals?: number[];
}

/** Reads the Linux form of `stty -g`: four words of flags and then the control characters, in hexadecimal. */
const SET_MODES_IN_PERL = `
  my ($in, $out, $control, $local, @keys) = map hex, split /:/, shift;
  my $modes = POSIX::Termios->new;
  @keys and $modes->getattr(0) or exit 1;
  $modes->setiflag($in); $modes->setoflag($out); $modes->setcflag($control); $modes->setlflag($local);
  $modes->setcc($_, $keys[$_]) for grep $_ < NCCS, 0 .. $#keys;
  $modes->setattr(0, TCSADRAIN)`;

/** Sets the modes in $1, as `stty -g` printed them. The stty of Ubuntu 25.10 cannot read its own output. */
export const SET_MODES = `stty "$1" || perl -MPOSIX -e '${SET_MODES_IN_PERL}' "$1"`;

/** The two variables tell the rc block that this shell is ours. Looking in /dev/pts saves starting a program. */
const PREPARE = `
set_modes() { local -x PATH="${SYSTEM_PATH}:$PATH" LC_ALL=C; ${SET_MODES}; }
[ -z "$1" ] || set_modes "$1" >/dev/null
for _GHOSTLINE_TTY in /dev/pts/*; do [[ $_GHOSTLINE_TTY -ef /dev/fd/0 ]] && break; done || _GHOSTLINE_TTY=$(PATH="${SYSTEM_PATH}:$PATH" tty)
export _GHOSTLINE_TTY _GHOSTLINE_SHELL_PID=$$
[ -z "$2" ] || ulimit -Sn "$2"
shift 2`;

/** bash drops, resets or complains of these as it starts, so the script sets them. */
const CHANGED_BY_BASH = /^(?:PS[1-4]|IFS|OPT(?:IND|ARG|ERR)|OLDPWD|LC_ALL)$/;
/** No script can set these, so they go through env, which cannot choose the first argument. */
const READ_ONLY = /^(?:SHELLOPTS|BASHOPTS|PPID|LINENO)$/;
/** In the flags that macOS's ps prints, this bit marks a process that runs under Rosetta. */
const TRANSLATED = 0x20000;

/** With -p, bash passes on BASH_ENV and exported functions unread. Without --norc, it may read .bashrc under sshd. */
export const inBash = (script: string, args: string[]): Pick<Program, "file" | "args"> => ({
  // Where bash is not in /bin, as on NixOS, sh is bash.
  file: existsSync("/bin/bash") ? "/bin/bash" : "/bin/sh",
  args: ["--norc", "-pc", script, ...args],
});

/** An Intel Node on Apple Silicon would pass Rosetta on to the shell, although the terminal runs without it. */
export function isTranslatedAlone(flagsOf: (pid: number) => string | undefined): boolean {
  const isTranslated = (pid: number): boolean => (Number.parseInt(flagsOf(pid) ?? "", 16) & TRANSLATED) !== 0;
  return isTranslated(process.pid) && !isTranslated(process.ppid);
}

const mustLeaveRosetta = (): boolean =>
  process.platform === "darwin" &&
  process.arch === "x64" &&
  isTranslatedAlone((pid) => runSystemProgram("ps", ["-o", "flags=", "-p", String(pid)]));

/** Runs a program with what it would have inherited, and with exactly its environment. */
export function onInnerTerminal(
  { file, argv0 = file, args, env, descriptors }: Program,
  { modes, openFiles, ignoredSignals = [] }: Inherited,
): Program {
  const passed: Program["env"] = {};
  const exported: string[] = [];
  const throughEnv: string[] = [];
  for (const [name, value] of Object.entries(env)) {
    if (value === undefined) continue;
    if (READ_ONLY.test(name) || (hasRawBytes(name + value) && /\W|^\d/.test(name))) {
      throughEnv.push(quoteBytes(`${name}=${value}`));
    } else if (CHANGED_BY_BASH.test(name) || hasRawBytes(value))
      exported.push(`export ${name}=${quoteBytes(value)}`);
    else passed[name] = value;
  }
  const loginFlag = argv0.startsWith("-") ? "-l" : "";
  const script = [
    `{ ${PREPARE}`,
    ...ignoredSignals.map((signal) => `trap '' ${signal}`),
    ...exported,
    "} 2>/dev/null",
    throughEnv.length > 0
      ? `exec /usr/bin/env -- ${throughEnv.join(" ")} "$@" ${loginFlag}`
      : 'exec -a "$0" "$@"',
  ].join("\n");
  const bash = inBash(script, [argv0, modes, openFiles, file, ...args]);
  const command = mustLeaveRosetta()
    ? { file: "/usr/bin/arch", args: ["-arm64", bash.file, ...bash.args] }
    : bash;
  return { ...command, env: passed, descriptors };
}
