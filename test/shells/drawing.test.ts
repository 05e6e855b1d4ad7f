import { expect, test } from "vitest";
import { ANY_SHELL, describeEveryShell, PROMPT, run, startShell } from "../support/shells.ts";

const textOf = (terminal) => terminal.allRows.join("\n").trimEnd();

/** The column of each popup row's last cell, as the terminal placed it. */
function rightEdges(terminal) {
  const buffer = terminal.emulator.buffer.active;
  const top = buffer.baseY + terminal.cursor.row + 1;
  return terminal.popup.split("\n").map((_, row) => {
    const line = buffer.getLine(top + row);
    return Array.from({ length: line.length }).findLastIndex((_, column) =>
      line.getCell(column).getChars().trim(),
    );
  });
}

describeEveryShell((shell) => {
  test("on the bottom row of a screen full of CJK, it has a straight border and leaves no trace", async () => {
    const terminal = await startShell(shell);
    terminal.home.write("資料/a");
    terminal.home.write("plain/a");
    terminal.home.write("text", `${"漢字の行".repeat(9)}\n`.repeat(40));
    await run(terminal, "cat text");
    expect(terminal.cursor.row).toBe(23);
    const expected = `${textOf(terminal)} cd`;
    terminal.type("cd ");
    await terminal.waitForPopup();
    terminal.key("down");
    await terminal.waitForPopup(/╭.*資料/s);
    expect(new Set(rightEdges(terminal)).size).toBe(1);
    terminal.key("escape");
    await terminal.waitForNoPopup();
    expect(textOf(terminal)).toBe(expected);
    expect(terminal.beforeCursor).toBe(`${PROMPT}cd `);
  });

  test("at the right edge it moves left", ANY_SHELL, async () => {
    const terminal = await startShell(shell);
    terminal.type(`echo ${"x".repeat(60)}; git chec`);
    await terminal.waitForPopup("checkout");
    expect(new Set(rightEdges(terminal))).toEqual(new Set([78]));
  });

  test.each([
    [40, 10],
    [20, 4],
  ])("in a %d×%d window the line stays in sight", async (columns, rows) => {
    const terminal = await startShell(shell, { columns, rows });
    terminal.type("git ch");
    await terminal.waitForText("cherry-pick");
    expect([terminal.cursor.row, terminal.beforeCursor]).toEqual([0, `${PROMPT}git ch`]);
    terminal.key("escape");
    await terminal.waitFor(() => [`${PROMPT}git ch`, `${PROMPT}git checkout`].includes(textOf(terminal)));
  });

  test.each([2, 3])("with %d rows it is drawn again after a resize, and leaves no trace", async (rows) => {
    const config = `[popup]\nmax_visible = ${rows}\n`;
    const terminal = await startShell(shell, { columns: 100, rows: 30, config, rc: "echo earlier" });
    terminal.type("git ch");
    await terminal.waitForPopup("checkout");
    for (const columns of [44, 90]) {
      terminal.resize(columns, 30);
      await terminal.waitFor(() => {
        const edges = terminal.popup ? rightEdges(terminal) : [];
        return new Set(edges).size === 1 && edges[0] < columns && edges[0] > columns / 2;
      });
    }
    terminal.key("escape");
    await terminal.waitFor(() => textOf(terminal) === `earlier\n${PROMPT}git ch`);
  });

  test("a line that a resize wraps under an open popup shows as it would without one", async () => {
    const screens = [];
    for (const bare of [true, false]) {
      const rc = `${shell === "fish" ? "set fish_handle_reflow 1;" : ""} echo earlier`;
      const terminal = await startShell(shell, { bare, rc, columns: 70, rows: 30 });
      terminal.type(`echo ${"x".repeat(40)}; git chec`);
      await terminal.waitFor(() => terminal.beforeCursor.endsWith("chec") && (bare || terminal.popup));
      // A redraw for the old width that crosses the resize garbles the bare shell's screen too.
      await terminal.waitForStillness();
      terminal.resize(40, 30);
      await terminal.waitFor(() => terminal.cursor.column < 20 && terminal.beforeCursor.endsWith("chec"));
      terminal.key("ctrl+e");
      await terminal.waitForNoPopup();
      await terminal.waitForStillness();
      screens.push(textOf(terminal));
    }
    expect(screens[1]).toBe(screens[0]);
  });

  test("output from a background job is not overdrawn", ANY_SHELL, async () => {
    const terminal = await startShell(shell);
    terminal.home.stub(
      "later",
      "(while [ ! -e go ]; do sleep 0.02; done; printf '\\r\\nnews one\\r\\nnews two\\r\\n') &",
    );
    await run(terminal, "later");
    terminal.type("git ch");
    await terminal.waitForPopup("checkout");
    terminal.home.write("go");
    await terminal.waitForRow("news two");
    terminal.key("ctrl+u");
    await terminal.waitForNoPopup();
    expect(terminal.rows).toContain("news one");
    expect(terminal.screenshot()).not.toContain("│");
  });

  test("each frame is a synchronized update, and nothing clears the screen", ANY_SHELL, async () => {
    const terminal = await startShell(shell);
    terminal.type("git ch");
    await terminal.waitForPopup("checkout");
    terminal.key("down", "down");
    await terminal.waitForPopup("2/");
    const output = terminal.bytes.toString();
    expect(output.replace(/\x1b\[\?2026h.*?\x1b\[\?2026l/gs, "")).not.toMatch(/[│╭]/);
    expect(output).not.toMatch(/\x1bc|\x1b\[[23]J/);
  });
});

// nushell and elvish say themselves that they have no answer.
test.each(["zsh", "bash", "fish"])(
  "%s: a Tab that the shell cannot answer leaves the list, and says how to choose",
  async (shell) => {
    const terminal = await startShell(shell);
    for (const file of ["src/core.py", "lib/core.py", "package.json"]) terminal.home.write(`shop/${file}`);
    await run(terminal, "cd shop; git init -q");
    terminal.type("sed -i s/a/b/ core\t");
    await terminal.waitForPopup(/core\.py.*core\.py.*Down to choose/s);
    terminal.key("down", "tab");
    await terminal.waitForLine("/core.py ");
  },
);

test("with 16 colours, the default uses no others, and never bright black", async () => {
  const terminal = await startShell("bash", { env: { TERM: "xterm-16color" } });
  terminal.type("git ch");
  await terminal.waitForPopup("checkout");
  const codes = [...terminal.bytes.toString().matchAll(/\x1b\[([\d;]*)m/g)].flatMap(([, list]) =>
    list.split(";"),
  );
  expect(codes.filter((code) => ["38", "48", "90", "100"].includes(code))).toEqual([]);
});
