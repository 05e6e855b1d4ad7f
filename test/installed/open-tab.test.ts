// An upgrade replaces the package under tabs that are open.
import { once } from "node:events";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { expect, onTestFinished, test } from "vitest";
import { BUNDLE_PROTOCOL } from "../../src/base/bundle.ts";
import { copyPackage, expectCompletion, installFromCopy, openTab, plainHome } from "../support/installed.ts";
import { ROOT } from "../support/scratch.ts";
import { logOf, run } from "../support/shells.ts";

/** Opens a tab, lets `upgrade` change its package, and then makes it start a new worker. */
async function tabAfter(upgrade: (folder: string) => void) {
  const home = plainHome("zsh");
  const folder = installFromCopy(home, "zsh");
  const crash = `{ name: "crash", args: { generators: { custom: async () => { for (;;); } } } }`;
  home.write(".config/ghostline/specs/crash.js", `export default ${crash}`);
  home.write(
    ".config/ghostline/specs/tool.ts",
    'export default { name: "tool", args: { suggestions: ["mine"] } };',
  );
  const tab = await openTab(home, ["zsh"]);
  await expectCompletion(tab);
  upgrade(folder);
  tab.type("crash ");
  await tab.waitFor(() => logOf(home).includes("last spec: crash"));
  return Object.assign(tab, { home });
}

test("an open tab keeps its own worker, corpus and spec loader when the files are replaced", async () => {
  const tab = await tabAfter((folder) => {
    rmSync(folder, { recursive: true });
    copyPackage(folder);
    for (const part of ["code", "corpus", "custom", "worker-start.cjs", "worker.cjs"]) {
      rmSync(join(folder, "dist", part), { recursive: true });
    }
  });
  await run(tab, "\x15true");
  await expectCompletion(tab);
  tab.type("tool m");
  await tab.waitForPopup("mine");
});

test("a worker of another version, written over the old one, leaves Tab to the shell", async () => {
  const tab = await tabAfter((folder) => {
    const file = join(folder, "dist/worker-start.cjs");
    writeFileSync(file, `require("worker_threads").workerData.protocol--;${readFileSync(file, "utf8")}`);
  });
  await tab.waitForText("ghostline was upgraded");
  await run(tab, "\x15true");
  tab.home.write("orchard");
  await run(tab, "echo orch\t");
  expect(tab.rows).toContain("orchard");
  expect(tab.screenshot()).not.toMatch(/[╭│]/);
  expect(logOf(tab.home).match(/^\d{4}-/gm)).toHaveLength(1);
});

test("the worker answers a tab of the first release with nothing, in that release's words", async () => {
  const workerData = { groups: new Int32Array(64), command: new Uint8Array(256) };
  const worker = new Worker(join(ROOT, "dist/worker-start.cjs"), { workerData, execArgv: [], env: {} });
  onTestFinished(() => worker.terminate());
  const reply = async (message) => {
    worker.postMessage(message);
    return JSON.parse((await once(worker, "message"))[0]);
  };
  worker.postMessage({ type: "update", state: {}, settings: {} });
  expect(await reply({ type: "ping" })).toEqual({ type: "pong" });
  expect(await reply({ type: "suggest", id: 7, line: { before: "git ", after: "" } })).toEqual({
    type: "result",
    id: 7,
    result: { items: [], anchor: 4, loading: false, notice: expect.stringContaining("upgraded") },
    holdMs: 0,
  });
});

test("the popup refuses a relay of another version before it starts anything", () => {
  const { createPopup } = createRequire(import.meta.url)(join(ROOT, "dist/popup.cjs"));
  for (const protocol of [undefined, BUNDLE_PROTOCOL + 1]) {
    expect(() => createPopup({}, protocol)).toThrow("ghostline was upgraded");
  }
});
