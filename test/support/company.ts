// Other people's shell tools, from Debian's or Homebrew's packages, and what a tab must do beside them.
import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { countProxies, expectCompletion, install, openTab, readIfPresent } from "./installed.ts";
import { logOf, PROMPT } from "./shells.ts";

const PREFIXES = ["/usr", "/opt/homebrew", "/usr/local", "/Applications"];

/** The first of these that a package manager has installed. */
export function packaged(...paths: string[]) {
  const found = PREFIXES.flatMap((prefix) => paths.map((path) => join(prefix, path))).find(existsSync);
  if (!found) throw new Error(`${paths[0]} is not installed: run scripts/test-tools.sh`);
  return found;
}

export async function enter(tab, line: string) {
  const before = tab.allRows.filter((row) => row.includes("❯")).length;
  tab.type(`${line}\r`);
  await tab.waitFor(
    () => tab.allRows.filter((row) => row.includes("❯")).length > before && tab.beforeCursor.endsWith(PROMPT),
    `the prompt after ${line}`,
  );
}

/** Prompt frameworks rewrite the prompt each time, so the popup is tried at several. */
export async function expectPopupsAtEveryPrompt(tab, failing = "false") {
  for (const line of ["true", failing, "", "cd /; cd"]) {
    await expectCompletion(tab);
    await enter(tab, line);
  }
  await expectCompletion(tab);
}

/** A terminal's own integration must send the marks that it sends without ghostline, and no more. */
export async function expectSameIntegration(home, shell, command: string[], env) {
  const visit = async (proxies) => {
    const tab = await openTab(home, command, { env });
    expect(await countProxies(tab, shell)).toBe(proxies);
    if (proxies) await expectCompletion(tab);
    await enter(tab, "env >exported");
    // A prompt that is wrapped again and again would gain a mark A each time.
    await enter(tab, `echo $HISTFILE ${shell === "bash" ? "${PS1//[^A]}" : ""} >>ran`);
    tab.type("exit\r");
    await tab.waitForExit();
    const ran = readIfPresent(home, "ran");
    rmSync(join(home.home, "ran"));
    const names = readIfPresent(home, "exported").match(/^(?!_?GHOSTLINE)\w+(?==)/gm);
    // A prompt is drawn again at each redraw, so a run of them counts as one. Newer kittys put mark D inside it.
    const marks = tab.bytes
      .toString()
      .match(/\x1b\][16]33;[CD]|❯/g)
      .join("");
    return { ran, names: names.sort(), marks: marks.replace(/❯+/g, "❯").replace(/(\x1b\]133;D❯)+/g, "$1") };
  };
  const without = await visit(0);
  expect(without.marks).toMatch(/C.*❯.*C.*❯/);
  install(home, shell);
  expect(await visit(1)).toEqual(without);
  expect(logOf(home)).toBe("");
}
