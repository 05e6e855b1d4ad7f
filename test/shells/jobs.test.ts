// The shell's jobs as rows.
import { expect, test } from "vitest";
import { describeShells, run, startShell } from "../support/shells.ts";

describeShells((shell) => {
  test("jobs keep their numbers and show their commands, and one that has ended is left out", async () => {
    const terminal = await startShell(shell);
    await run(terminal, "sleep 301 & sleep 302 & sleep 303 & true");
    await run(terminal, "kill %2");
    terminal.type("fg ");
    await terminal.waitForPopup(/%3 +sleep 303 \(running\).*%1 +sleep 301/s);
    expect(terminal.popup).not.toContain("%2");
    terminal.type("\x15");
    await run(terminal, "kill %1 %3");
  });
});

test("bash still says that a job has stopped", async () => {
  const terminal = await startShell("bash");
  await run(terminal, "sleep 301 & true");
  await run(terminal, "kill -STOP %1");
  await run(terminal, "true");
  await terminal.waitForText(/Stopped +sleep 301/);
  await run(terminal, "kill -9 %1");
});
