import { describe, expect, test } from "vitest";
import { logOf, run, SHELLS, startShell } from "../support/shells.ts";

describe.each(SHELLS)("%s", (shell) => {
  test("runs commands, and ends with the shell's status", async () => {
    const terminal = await startShell(shell);
    await run(terminal, "echo one");
    expect(terminal.rows).toContain("one");
    terminal.type("exit 7\r");
    expect(await terminal.waitForExit()).toEqual({ code: 7, signal: 0 });
    expect(terminal.bytes.includes("7707")).toBe(false);
    expect(logOf(terminal.home)).toBe("");
  });
});
