// Starts a shell as a new tab would, types into it, and looks for the popup. It never presses Enter.
import { type Environment, homeDirectory, packageFile } from "../../base/paths.ts";
import type { Config } from "../../config/schema.ts";
import type { Program } from "../../shells/program.ts";
import { acceptsHooks, type InstalledShell } from "../install/shells.ts";
import { type Finding, failure, fine, warning } from "./finding.ts";
import { bytesOfKey } from "./keys.ts";
import { installCommand } from "./rc-files.ts";
import { TrialTab } from "./trial-tab.ts";

const TYPED = "ghostline uninst";
const OFFERED = "uninstall";
const ERASE_LINE = "\x15";
const PLAIN_SHELL_NOTICE = "ghostline: not running";

/** A heavy rc file on a cold disk takes a few seconds. */
const PROMPT_WAIT_MS = 15_000;
/** An instant prompt takes keys before the line editor does, so the line is typed again, with more patience. */
const POPUP_WAITS_MS = [500, 1500, 8000];
/** Tab opens the popup only at a line that has been drawn. */
const ECHO_WAIT_MS = 2000;
const EVIDENCE_ROWS = 6;

function newTab(shell: InstalledShell, installed: boolean, login: boolean, env: Environment): Program {
  const inherited = Object.entries(env).filter(([name]) => !/^_?GHOSTLINE_/.test(name));
  // The checks of the terminal and the tab report a TERM that leaves a shell plain.
  const TERM = env.TERM && env.TERM !== "dumb" && env.TERM !== "linux" ? env.TERM : "xterm-256color";
  const place = { env: { ...Object.fromEntries(inherited), TERM }, cwd: homeDirectory(env) };
  if (installed) return { ...place, file: shell.path, args: login ? ["-l"] : [] };
  return {
    file: "/bin/sh",
    args: [packageFile("bin/ghostline"), "--shell", shell.path, ...(login ? ["--login"] : [])],
    env: { ...place.env, _GHOSTLINE_NODE: process.execPath },
    cwd: place.cwd,
  };
}

/** What opens the popup after the line is typed, or why these settings allow no trial. */
function opener({ trigger, keybindings, suggest }: Config): { key: string } | { obstacle: string } {
  if (!suggest.providers.specs) return { obstacle: "suggest.providers.specs is off" };
  if (suggest.disabled_commands.includes("ghostline")) {
    return { obstacle: "suggest.disabled_commands holds ghostline" };
  }
  if (trigger.auto_trigger) return { key: "" };
  const key = keybindings.trigger.map(bytesOfKey).find((bytes) => bytes !== undefined);
  return key
    ? { key }
    : { obstacle: "trigger.auto_trigger is off, with no trigger key that every terminal sends" };
}

async function popupComes(tab: TrialTab, key: string, delayMs: number): Promise<boolean> {
  const shows = (text: string, part?: "below"): boolean => tab.rows(part).some((row) => row.includes(text));
  // Tab as the trigger inserts a lone match at once.
  const offered = (): boolean => shows(OFFERED, key === "\t" ? undefined : "below");
  for (const wait of POPUP_WAITS_MS) {
    tab.type(TYPED);
    await tab.waitUntil(() => shows(TYPED), ECHO_WAIT_MS);
    tab.type(key);
    if (await tab.waitUntil(offered, wait + delayMs)) return true;
    if (wait !== POPUP_WAITS_MS.at(-1)) tab.type(ERASE_LINE);
  }
  return false;
}

function explainNoPrompt(tab: TrialTab, { name }: InstalledShell, subject: string): Finding {
  const id = `${name}.popup`;
  const screen = tab.rows().slice(-EVIDENCE_ROWS);
  if (tab.fullScreen) {
    const message = `the rc files of ${subject} start a full-screen program, so nothing was typed`;
    return warning(id, message, "If that is tmux, run the doctor inside it.");
  }
  if (screen.some((row) => row.includes(PLAIN_SHELL_NOTICE))) {
    const fix = `${installCommand(name)} to use this copy and this Node. If that fails, install the package again.`;
    return failure(id, `ghostline failed to start in ${subject}`, fix, screen);
  }
  if (tab.ended) {
    return failure(
      id,
      `${subject} ended before its first prompt`,
      "Look for an exit or exec in its rc files.",
      screen,
    );
  }
  return failure(
    id,
    `${subject} showed no prompt with ghostline's hooks in ${PROMPT_WAIT_MS / 1000} s`,
    "Fix any failure above. Then look in its rc files for a question, a slow command, or an exec of another shell.",
    screen,
  );
}

async function tryShell(
  shell: InstalledShell,
  program: Program,
  subject: string,
  type: (tab: TrialTab) => Promise<boolean>,
): Promise<Finding | undefined> {
  const tab = new TrialTab(program);
  try {
    const failedToStart = (): boolean => tab.rows().some((row) => row.includes(PLAIN_SHELL_NOTICE));
    await tab.waitUntil(() => tab.prompted || failedToStart(), PROMPT_WAIT_MS);
    if (!tab.prompted || failedToStart()) return explainNoPrompt(tab, shell, subject);
    if (await type(tab)) return undefined;
    return failure(
      `${shell.name}.popup`,
      `no popup came for "${TYPED}" in ${subject}`,
      'Fix any other failure. Then turn off your plugins one at a time, and report the one with "ghostline doctor --json".',
      tab.rows().slice(-EVIDENCE_ROWS),
    );
  } finally {
    await tab.close();
  }
}

/** Terminals differ in whether they start a login shell, and the two kinds read different files. */
export async function checkPopup(
  shell: InstalledShell,
  installed: boolean,
  config: Config,
  env: Environment,
): Promise<Finding> {
  const id = `${shell.name}.popup`;
  const how = opener(config);
  if ("obstacle" in how)
    return warning(id, `not tried: ${how.obstacle}`, "Change that while the doctor runs.");
  const title = `${shell.name} ${shell.version}`.trim();
  if (!acceptsHooks(shell.name, env)) {
    const fix = 'Upgrade ghostline. If this is the newest, report it with "ghostline doctor --json".';
    return failure(id, `${title} cannot run ghostline's hooks, so it is a plain shell`, fix);
  }
  for (const login of [false, true]) {
    const problem = await tryShell(
      shell,
      newTab(shell, installed, login, env),
      login ? `${title} as a login shell` : title,
      (tab) => popupComes(tab, how.key, config.trigger.delay_ms),
    );
    if (problem) return problem;
  }
  return fine(id, `a popup came in ${installed ? "a new tab of" : '"ghostline" with'} ${title}`);
}
