// What every shell's popup depends on: Node, the terminal, and the tab that the doctor runs in.

import type { Environment } from "../../base/paths.ts";
import { detectCapabilities } from "../../overlay/look.ts";
import { isUnderProxy } from "../../proxy/hook-channel.ts";
import { loadNativePty } from "../../proxy/native.ts";
import { LAUNCHERS } from "../../shells/launch.ts";
import { shellName } from "../../shells/name.ts";
import type { Inheritance } from "../start/inheritance.ts";
import { recordedStart } from "../start/recorded.ts";
import { whyPlain } from "../start/rule.ts";
import { type Finding, failure, fine, warning } from "./finding.ts";

/** One that is too old never gets here: bin/entry.cjs says so. */
export function checkNode(): Finding {
  const version = process.versions.node;
  try {
    loadNativePty();
  } catch (error) {
    const fix = "Install the package again. It runs on macOS and on Linux with glibc, x64 or arm64.";
    return failure("node", (error as Error).message, fix);
  }
  return fine("node", `Node ${version} loads the terminal module`);
}

export function checkTerminal(env: Environment): Finding {
  if (env.GHOSTLINE_DISABLE && env.GHOSTLINE_DISABLE !== "0") {
    return failure(
      "terminal",
      "GHOSTLINE_DISABLE is set, so new shells start without ghostline",
      "Unset it.",
    );
  }
  if (!env.TERM || env.TERM === "dumb") {
    const message = `TERM is ${env.TERM || "not set"}, which says that this terminal cannot draw a popup`;
    return failure("terminal", message, "Use another terminal, or set TERM=xterm-256color if this one can.");
  }
  if (!detectCapabilities(env).unicode) {
    const fix = "Set LANG to a UTF-8 locale in the terminal's settings.";
    return warning("terminal", "the locale is not UTF-8, so the popup is drawn in ASCII", fix);
  }
  return fine("terminal", `${env.TERM}${env.TMUX ? " in tmux" : ""}, UTF-8`);
}

/** The shell that ran the doctor is its parent, and the rule that judged that shell's start is asked again. */
export function whyParentIsPlain(inheritance: Inheritance): string | undefined {
  if (!inheritance.modes) return undefined;
  const pid = process.ppid;
  const [name = ""] = recordedStart(pid, { flags: /$^/ }, {}).argv;
  const shell = shellName(name.replace(/^-?r?/, ""));
  if (!shell) return undefined;
  const start = recordedStart(pid, LAUNCHERS[shell].safeOptions, inheritance.env);
  return whyPlain({ ...start, shell, pid, streamsOf: pid }, inheritance);
}

export function checkThisTab(env: Environment, whyPlain: string | undefined, installed: boolean): Finding {
  if (isUnderProxy(env)) return fine("tab", "this one runs under ghostline");
  if (installed && whyPlain) {
    return warning("tab", `this shell stayed plain, since ${whyPlain}`, "For popups, open an ordinary tab.");
  }
  // The most common reason is a tab that was open before `ghostline install`.
  const fix = installed
    ? "Open a new tab."
    : 'Run "ghostline" for this tab, or "ghostline install" for every new one.';
  return warning("tab", "this one does not run under ghostline", fix);
}
