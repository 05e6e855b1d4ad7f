// What every shell's popup depends on: Node, the terminal, and the tab that the doctor runs in.

import type { Environment } from "../../base/paths.ts";
import { isRunning } from "../../base/running.ts";
import { detectCapabilities } from "../../overlay/look.ts";
import { loadNativePty } from "../../proxy/native.ts";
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

/** The most common reason for no popup is a tab that was open before `ghostline install`. */
export function checkThisTab(env: Environment, installed: boolean): Finding {
  // A tmux server hands the variables of the tab that started it to every pane.
  const samePane = (env._GHOSTLINE_PANE ?? "") === (env.TMUX_PANE ?? "");
  if (samePane && isRunning(Number(env.GHOSTLINE_PID))) return fine("tab", "this one runs under ghostline");
  const fix = installed
    ? "Open a new tab."
    : 'Run "ghostline" for this tab, or "ghostline install" for every new one.';
  return warning("tab", "this one does not run under ghostline", fix);
}
