// macOS programs often save a name with each accent as a character of its own, while keyboards send it composed.
import { expect, test } from "vitest";
import { scratch } from "../support/scratch.ts";
import { run, SHELLS, startShell } from "../support/shells.ts";

test.each(SHELLS)("%s: a decomposed name is found by composed letters, and then opens", async (shell) => {
  const home = scratch();
  const names = { "résumé.txt": "résu", "がっこう.txt": "がっ", "한글.txt": "한" };
  for (const name of Object.keys(names)) home.write(name.normalize("NFD"), `inside ${name}\n`);
  const terminal = await startShell(shell, { home });
  for (const [name, typed] of Object.entries(names)) {
    terminal.type(`cat ${typed}`);
    await terminal.waitForPopup(".txt");
    terminal.key("tab");
    await terminal.waitForLine(".txt ");
    await run(terminal, "");
    expect(terminal.rows).toContain(`inside ${name}`);
  }
});
