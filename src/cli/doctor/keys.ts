// Keys that something else has a use for.
import { spawn } from "node:child_process";
import type { Environment } from "../../base/paths.ts";
import type { Config } from "../../config/schema.ts";
import { INSTALLERS } from "../../shells/installers.ts";
import type { InstalledShell } from "../install/shells.ts";
import { type Finding, fine, warning } from "./finding.ts";

/** Only ends the wait for an rc file that hangs, which the popup check reports. */
const TIMEOUT_MS = 10_000;
/** An agent that an rc file starts may hold the pipe open long after the shell has ended. */
const LAST_OUTPUT_MS = 500;

const SPECIAL_BYTES = new Map(
  Object.entries({
    tab: "\t",
    escape: "\x1b",
    space: " ",
    "shift+tab": "\x1b[Z",
    "ctrl+space": "\0",
    "ctrl+/": "\x1f",
    up: "\x1b[A",
    down: "\x1b[B",
    right: "\x1b[C",
    left: "\x1b[D",
  }),
);

/** What a terminal sends for a key, for those that every terminal sends alike. */
export function bytesOfKey(key: string): string | undefined {
  if (/^(ctrl\+)?alt\+./.test(key)) {
    const rest = bytesOfKey(key.replace("alt+", ""));
    return rest && `\x1b${rest}`;
  }
  if (/^ctrl\+[a-z\\\]^]$/.test(key)) return String.fromCharCode(key.charCodeAt(5) & 0x1f);
  return key.length === 1 ? key : SPECIAL_BYTES.get(key);
}

async function output(program: string, args: string[], env: Environment): Promise<string> {
  // Detached, so that an interactive shell cannot take over the doctor's terminal.
  const child = spawn(program, args, {
    env,
    detached: true,
    stdio: ["ignore", "pipe", "ignore"],
    timeout: TIMEOUT_MS,
    killSignal: "SIGKILL",
  });
  let text = "";
  child.stdout.setEncoding("utf8").on("data", (chunk) => {
    text += chunk;
  });
  child.once("exit", () => setTimeout(() => child.stdout.destroy(), LAST_OUTPUT_MS).unref());
  await new Promise((resolve) => child.once("close", resolve).once("error", resolve));
  return text;
}

/** The other actions take their keys only while the popup is open. Trigger and search take theirs at any prompt. */
export async function checkTrigger(
  shell: InstalledShell,
  config: Config,
  env: Environment,
): Promise<Finding[]> {
  const { askBinding } = INSTALLERS[shell.name];
  if (!askBinding) return [];
  const findings: Finding[] = [];
  // With nothing to offer, Tab is the shell's anyway.
  const { trigger, search } = config.keybindings;
  for (const key of new Set([...trigger, ...search].filter((name) => name !== "tab"))) {
    const bytes = bytesOfKey(key);
    if (bytes === undefined) continue;
    const { run, stockRuns, read } = askBinding(key, bytes);
    const bound = async (args: string[]): Promise<string | undefined> =>
      read(await output(shell.path, args, env));
    const own = await bound(run);
    if (own === undefined || (await Promise.all(stockRuns.map(bound))).includes(own)) continue;
    const message = `${key} opens the popup, so your own ${shell.name} binding of it never runs`;
    findings.push(
      warning(
        `${shell.name}.keys`,
        message,
        `Choose another keybindings.${trigger.includes(key) ? "trigger" : "search"}.`,
        [own],
      ),
    );
  }
  return findings.length > 0
    ? findings
    : [fine(`${shell.name}.keys`, "the trigger key hides no binding of yours")];
}

export async function checkTmuxKeys(config: Config, env: Environment): Promise<Finding[]> {
  if (!env.TMUX) return [];
  const prefix = await output("tmux", ["show-options", "-gv", "prefix"], env);
  const rootKeys = (await output("tmux", ["list-keys", "-T", "root"], env)).match(/(?<=-T root +)\S+/g) ?? [];
  const taken = [prefix.trim(), ...rootKeys].map((key) =>
    key.toLowerCase().replace("c-", "ctrl+").replace("m-", "alt+").replace("ctrl+_", "ctrl+/"),
  );
  return Object.entries(config.keybindings).flatMap(([action, keys]) =>
    keys
      .filter(
        (key) => taken.includes(key) && !(action === "search" && config.keybindings.trigger.includes(key)),
      )
      .map((key) => warning("tmux.keys", `tmux takes ${key} first`, `Choose another keybindings.${action}.`)),
  );
}

/** Terminal.app only beeps at Ctrl+/. Ctrl+_ sends the byte that other terminals send for both. */
export function checkTerminalKeys(config: Config, env: Environment): Finding[] {
  const isAffected = env.TERM_PROGRAM === "Apple_Terminal" && config.keybindings.trigger.includes("ctrl+/");
  const message =
    "Terminal.app may send nothing for ctrl+/: press ctrl+_ (Ctrl, Shift and -) to open the popup";
  return isAffected ? [fine("terminal.keys", message)] : [];
}
