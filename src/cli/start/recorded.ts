// How a running shell was started. By the time that it reaches the rc block, the system's files and a terminal's
// integration have changed its variables, so the system is asked for the arguments and environment that it first had.
// Linux keeps both in /proc. On macOS, ps prints them with nothing to show where each ends.
import { readFileSync, readlinkSync } from "node:fs";
import type { Environment } from "../../base/paths.ts";
import { decodeEnvironment } from "../../proxy/environment-bytes.ts";
import { runSystemProgram } from "../../proxy/system-program.ts";
import type { SafeOptions } from "../../shells/launcher.ts";

export interface RecordedStart {
  /** Empty if the arguments cannot be told apart. */
  argv: string[];
  /** Absent if the system does not tell, as macOS does not for the programs that it ships. */
  env?: Environment;
  /** The executable, if the system tells. */
  file?: string;
}

const NEXT_VARIABLE = / (?=[A-Za-z_]\w*=)/;

/** Splits what ps printed. Only the value of an option may hold a space. */
export function splitArguments(line: string, { withFile, withCode }: SafeOptions): string[] {
  const argv: string[] = [];
  let value: "file" | "code" | undefined;
  for (const word of line.split(" ")) {
    // `-C 'ls -l'` and `-C ls -l` are printed alike, and ps writes a control character in octal.
    if (value === "code" && /^-[^-]|\\\d{3}/.test(word)) return [];
    if (value && !word.startsWith("-")) argv.push(`${argv.pop()} ${word}`);
    else {
      const option = /^(--[\w-]+)=/.exec(word)?.[1] ?? argv.at(-1) ?? "";
      value = withCode?.test(option) ? "code" : withFile?.test(option) ? "file" : undefined;
      argv.push(word);
    }
  }
  return argv;
}

/**
 * `printed` is a first environment as ps prints it. A value may hold what looks like the next variable, so
 * those that are still the same in `current` are taken from there.
 */
export function splitEnvironment(printed: string, current: Environment): Environment {
  const env: Record<string, string | undefined> = {};
  const pieces = printed.trimStart().split(NEXT_VARIABLE);
  for (let at = 0; at < pieces.length; at++) {
    const [name = "", value] = (pieces[at] as string).split(/=(.*)/s);
    const pair = `${name}=${current[name] ?? ""}`;
    const count = pair.split(NEXT_VARIABLE).length;
    // ps changes control characters and bytes that are not UTF-8, so such a value cannot be compared.
    const isSame =
      /[\0-\x1f\x7f\udc80-\udcff]/u.test(pair) ||
      `${pieces.slice(at, at + count).join(" ")} `.startsWith(`${pair} `);
    env[name] = isSame && name in current ? current[name] : value;
    if (isSame) at += count - 1;
  }
  // Names such as those of bash's exported functions are not recognised above.
  return { ...Object.fromEntries(Object.entries(current).filter(([name]) => /\W/.test(name))), ...env };
}

function fromPs(pid: number, options: SafeOptions, current: Environment): RecordedStart {
  const print = (flags: string): string =>
    runSystemProgram("ps", [flags, "-o", "args=", "-p", String(pid)])?.replace(/\n$/, "") ?? "";
  const line = print("-ww");
  const printed = print(process.platform === "darwin" ? "-Eww" : "eww").slice(line.length);
  return {
    argv: splitArguments(line, options),
    env: printed ? splitEnvironment(printed, current) : undefined,
  };
}

/** `current` holds the variables that the shell exports now. */
export function recordedStart(pid: number, options: SafeOptions, current: Environment): RecordedStart {
  try {
    return {
      argv: readFileSync(`/proc/${pid}/cmdline`, "utf8").split("\0").slice(0, -1),
      env: decodeEnvironment(readFileSync(`/proc/${pid}/environ`)),
      file: readlinkSync(`/proc/${pid}/exe`),
    };
  } catch {
    return fromPs(pid, options, current);
  }
}
