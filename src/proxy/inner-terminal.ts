// Node cannot run code between fork and exec, so a short sh script prepares the new terminal and becomes the shell.
import type { Program } from "../shells/program.ts";
import { hasRawBytes, printfFormat } from "./environment-bytes.ts";

/** The system's own programs come first: GNU's stty, on macOS, cannot read what the other one saved. */
export const SYSTEM_PATH = "/bin:/usr/bin";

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

/** The two variables tell the rc block that this shell is ours. */
const PREPARE = `
export _GHOSTLINE_SHELL_PID=$$ _GHOSTLINE_TTY="$(
  export PATH="${SYSTEM_PATH}:$PATH" LC_ALL=C
  [ -z "$1" ] || { ${SET_MODES}; } >/dev/null 2>&1
  tty
)"
[ -z "$2" ] || ulimit -Sn "$2" 2>/dev/null
shift 2`;

/** sh drops or resets these, or acts on them: odd names, such as those of exported bash functions, and its own. */
const NOT_SAFE_IN_SH = /\W|^\d|^(?:PS[1-4]|IFS|OPT(?:IND|ARG|ERR)|OLDPWD|PPID|LINENO|SHELLOPTS|BASHOPTS)$/;

/** The dot keeps a final newline from being cut. */
const addArgument = (text: string): string =>
  `_ghostline_pair=$(printf '${printfFormat(text)}.'); set -- "\${_ghostline_pair%.}" "$@"`;

/** Runs a program with these modes and this soft limit on open files, and with exactly its environment. */
export function onInnerTerminal({ file, args, env }: Program, modes: string, openFiles: string): Program {
  const throughSh: Program["env"] = {};
  const afterSh: string[] = [];
  // env would take such a path for one more variable.
  const canUseEnv = !file.includes("=");
  for (const [name, value] of Object.entries(env)) {
    if (value === undefined) continue;
    if (canUseEnv && (NOT_SAFE_IN_SH.test(name) || hasRawBytes(value))) afterSh.push(`${name}=${value}`);
    else throughSh[name] = value;
  }
  const script = [
    PREPARE,
    ...afterSh.filter(hasRawBytes).map(addArgument),
    afterSh.length > 0 ? 'exec /usr/bin/env -- "$@"' : 'exec "$@"',
  ].join("\n");
  const command = [...afterSh.filter((pair) => !hasRawBytes(pair)), file, ...args];
  return { file: "/bin/sh", args: ["-c", script, "ghostline", modes, openFiles, ...command], env: throughSh };
}
