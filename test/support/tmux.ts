import { join } from "node:path";
import { onTestFinished } from "vitest";
import { family, survivors } from "./processes.ts";
import type { Scratch } from "./scratch.ts";
import { eventually } from "./terminal.ts";

/** Runs a command in a tmux server of the test's own, as a second terminal emulator. */
export function startTmux(home: Scratch, command: string[], { columns = 80, rows = 24 } = {}) {
  const tmux = (...args: string[]) =>
    home.run("tmux", ["-u", "-f", "/dev/null", "-S", join(home.root, "tmux"), ...args]).stdout;
  const ask = (format: string) => tmux("display", "-p", format).trim();
  const screenshot = () => tmux("capture-pane", "-p").trimEnd();
  const waitFor = (read) => eventually(read, () => `${read}. The pane:\n${screenshot()}`);

  tmux("new-session", "-d", "-x", String(columns), "-y", String(rows), "env", ...command);
  const server = Number(ask("#{pid}"));
  onTestFinished(async () => {
    const pids = family(server);
    tmux("kill-server");
    await eventually(() => survivors(pids).length === 0);
  });
  return {
    tmux,
    ask,
    screenshot,
    waitFor,
    type: (text: string) => tmux("send-keys", "-l", text),
    key: (...names: string[]) => tmux("send-keys", ...names),
    withScrollback: () => tmux("capture-pane", "-p", "-S", "-").trim(),
    waitForText: (text: string) => waitFor(() => screenshot().includes(text)),
  };
}
