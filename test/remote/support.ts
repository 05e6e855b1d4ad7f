import { readdirSync } from "node:fs";
import { expect } from "vitest";
import { GHOSTLINE, type Scratch, scratch } from "../support/scratch.ts";
import { logOf, openTerminal, PROMPT, RC_FILES, type Shell, writeRc } from "../support/shells.ts";
import { type HostOptions, startHost } from "../support/sshd.ts";
import { eventually, type Terminal } from "../support/terminal.ts";

/** Gives a host's account a plain prompt, which its login shell reads too. */
export function furnish(host: Scratch, shell: Shell, rc = "") {
  writeRc(host, shell, rc);
  // /etc/profile resets PATH, and the stubs must stay first.
  host.write(".bash_profile", `PATH='${host.env.PATH}'\n. ~/${RC_FILES.bash}\n`);
}

/** A local HOME, and the host that `ssh box` reaches from it. */
export async function homeAndHost(
  shell: Shell = "bash",
  { rc = "", ...options }: HostOptions & { rc?: string } = {},
) {
  const home = scratch();
  const host = await startHost(home, { shell, ...options });
  furnish(host, shell, rc);
  // So that what is left here can be seen.
  home.env.TMPDIR = home.write("tmp/.keep").replace("/.keep", "");
  return { home, host };
}

export async function logIn(home: Scratch, args = ["box"], options = {}) {
  const tab = openTerminal(home, [GHOSTLINE, "ssh", ...args], options);
  await tab.waitForLine(PROMPT);
  return tab;
}

export async function logOut(tab: Terminal, status = 0) {
  tab.type(`exit ${status}\r`);
  expect(await tab.waitForExit()).toEqual({ code: status, signal: 0 });
}

/** No file and no process there, which also means no master here; no socket here, and no fault. */
export async function expectNothingLeft(home: Scratch, host, log = /^$/) {
  const left = () => [
    ...readdirSync(host.temporary).filter((name) => name.startsWith("ghostline")),
    ...host.processes(),
    ...readdirSync(home.env.TMPDIR).filter((name) => name !== ".keep"),
  ];
  await eventually(
    () => left().length === 0,
    () => `these to go: ${left()}`,
  );
  expect(logOf(home)).toMatch(log);
}

/** Types a line, waits for a row, and clears the line. Returns the popup. */
export async function offers(tab: Terminal, line: string, row: string | RegExp) {
  tab.type(line);
  await tab.waitForLine(line);
  await tab.waitForPopup(row);
  const { popup } = tab;
  await clearLine(tab);
  return popup;
}

export async function clearLine(tab: Terminal) {
  tab.key("ctrl+u");
  await tab.waitForLine(PROMPT);
  await tab.waitForNoPopup();
}
