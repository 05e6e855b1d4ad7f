import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { describeEveryShell, logOf, PROMPT, run, startShell } from "../support/shells.ts";

describeEveryShell((shell) => {
  test("a search finds old lines and options by what they say, and runs nothing", async () => {
    const terminal = await startShell(shell, { rc: shell === "bash" ? "shopt -s lithist" : "" });
    const lineIs = (text) => terminal.waitFor(() => terminal.beforeCursor === PROMPT + text, text);
    const exists = (name) => existsSync(join(terminal.home.home, name));
    const clear = async () => {
      terminal.key("ctrl+u");
      await lineIs("");
    };
    await run(terminal, "env echo kubectl logs web");

    terminal.key("ctrl+/");
    terminal.type("touch made\r");
    await terminal.waitForText("Search history: touch made▏  no match");
    terminal.key("ctrl+u");
    terminal.type("lgos kubctl\r");
    await terminal.waitFor(() =>
      terminal.beforeCursor.startsWith(`${PROMPT}env echo kubectl logs web; printf`),
    );
    await clear();
    expect([exists("made"), terminal.allRows.filter((row) => row === "kubectl logs web").length]).toEqual([
      false,
      1,
    ]);

    terminal.type("curl -");
    terminal.key("ctrl+/");
    terminal.type("follow redirects");
    await terminal.waitForText(/Search: follow redirects▏\n.*\n.*--location/);
    terminal.key("escape");
    await terminal.waitFor(() => !terminal.screenshot().includes("Search:"));
    await lineIs("curl -");
    terminal.key("ctrl+/");
    terminal.type("redirects follow\r");
    await lineIs("curl --location ");
    await clear();

    terminal.paste("sh -c 'echo first >>twice\necho second'");
    terminal.key("enter");
    await terminal.waitForRow("second");
    await lineIs("");
    terminal.key("ctrl+/");
    terminal.type("second first\r");
    await terminal.waitForLine("echo second'");
    terminal.key("enter");
    await terminal.waitFor(() => terminal.allRows.filter((row) => row === "second").length === 2);
    expect(logOf(terminal.home)).toBe("");
  });
});
