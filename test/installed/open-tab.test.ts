import { rmSync } from "node:fs";
import { join } from "node:path";
import { test } from "vitest";
import { copyPackage, expectCompletion, installFromCopy, openTab, plainHome } from "../support/installed.ts";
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
