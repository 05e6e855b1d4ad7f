// What years of habit with Tab, Esc, Enter and Right give in real shells. The rules of time are in test/popup.
import { readFileSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { packaged } from "../support/company.ts";
import { scratch } from "../support/scratch.ts";
import { describeShells, PROMPT, run, startShell } from "../support/shells.ts";
import { KEYS } from "../support/terminal.ts";

const RIGHT_PROMPT = { zsh: "RPS1=right" };

/** `show` prints its arguments. */
function homeWith(...files: string[]) {
  const home = scratch();
  home.stub("show", 'printf shown; printf " <%s>" "$@"; echo');
  for (const file of files) home.write(file);
  return home;
}

const waitForWholeLine = (terminal, line) =>
  terminal.waitFor(() => terminal.beforeCursor === PROMPT + line, `the line ${line}`);

async function retype(terminal, keys, line) {
  terminal.key("ctrl+u");
  await waitForWholeLine(terminal, "");
  terminal.type(keys);
  await waitForWholeLine(terminal, line);
}

function cellsOf(terminal, text) {
  const row = terminal.allRows.findLastIndex((content) => content.includes(text));
  const line = terminal.emulator.buffer.active.getLine(row);
  return [...text].map((_, index) => line.getCell(terminal.allRows[row].indexOf(text) + index));
}

describeShells((shell) => {
  test("Tab, a double tap, Shift-Tab, undo, and Esc before the rest of a key", async () => {
    const home = homeWith("app/main", "tmp-1.log", "tmp-2.log");
    const terminal = await startShell(shell, { home, config: "[suggest.providers]\nhistory = false\n" });
    await run(terminal, "show first");

    await retype(terminal, "rm -rf tm", "rm -rf tm");
    await terminal.waitForPopup("tmp-2.log");
    await terminal.waitFor(
      () =>
        cellsOf(terminal, "tmp-2")
          .map((cell) => +!!cell.isUnderline())
          .join("") === "11110",
    );
    expect(terminal.popup).not.toContain("▌");
    terminal.key("tab");
    await waitForWholeLine(terminal, "rm -rf tmp-");
    await terminal.waitForPopup("tmp-2");
    expect(terminal.popup).not.toContain("▌");
    await retype(terminal, "rm -rf tmp-2\t\t#", "rm -rf tmp-2.log #");
    await retype(terminal, "show tmp-1\t\t#", "show tmp-1.log #");
    await retype(terminal, "show ap\t\t\t#", "show app/main #");

    await retype(terminal, "show tmp-", "show tmp-");
    await terminal.waitForPopup(/tmp-.*tmp-/s);
    terminal.key("down", "down", "shift+tab");
    await terminal.waitForPopup(" 1/2");
    terminal.key("tab");
    await terminal.waitForLine(".log ");
    terminal.key("ctrl+/");
    await waitForWholeLine(terminal, "show tmp-");

    // However long these take, the shell gets each whole.
    for (const [rest, line] of [
      ["[D", "show tmp"],
      ["[200~1\x1b[201~", "show tmp-1"],
    ]) {
      terminal.key("ctrl+e");
      await retype(terminal, "show tmp-", "show tmp-");
      await terminal.waitForPopup("tmp-");
      terminal.key("escape");
      await terminal.waitForNoPopup();
      terminal.type(rest);
      await waitForWholeLine(terminal, line);
    }
  });

  test("Enter runs the selected row when the tab's folder is gone, or cannot be written to", async () => {
    const home = homeWith("two words", "other");
    const terminal = await startShell(shell, { home, config: "[suggest.providers]\nhistory = false\n" });
    await run(terminal, "sh -c 'printf %s $GHOSTLINE_SESSION >session'");
    const session = readFileSync(join(home.home, "session"), "utf8");
    for (const [typed, name, damage] of [
      ["oth", "other", () => rmSync(session, { recursive: true })],
      ["Two", "two words", () => symlinkSync("nowhere/edit", join(session, "edit"))],
    ]) {
      await retype(terminal, `show ${typed}`, `show ${typed}`);
      await terminal.waitForPopup(name);
      damage();
      terminal.key("down", "enter");
      await terminal.waitFor(
        () => terminal.rows.includes(`shown <${name}>`) && terminal.beforeCursor === PROMPT,
      );
    }
  });

  test("in 14 rows it scrolls three, until the person moves into it", async () => {
    const terminal = await startShell(shell, { rows: 14, config: "[suggest.providers]\nhistory = false\n" });
    await run(terminal, "seq 30");
    terminal.type("git ");
    await terminal.waitForPopup("›");
    expect([terminal.cursor.row, terminal.popup.split("\n").length]).toEqual([10, 3]);
    terminal.key("down");
    await terminal.waitForPopup(" 1/");
    expect(terminal.popup.split("\n").length).toBeGreaterThan(11);
  });
});

test.each(["", "unsetopt auto_remove_slash", "ZLE_SPACE_SUFFIX_CHARS='|'"])(
  "zsh %j: the slash after an accepted folder goes or stays as after its own Tab",
  async (rc) => {
    const outputs = [];
    for (const bare of [true, false]) {
      const config = "suggest.providers.history = false";
      const terminal = await startShell("zsh", { home: homeWith("photos/a"), rc, bare, config, rows: 40 });
      const endings = [" /mnt", "/a", "a", "", "|cat", "\x01\x05 x"];
      for (const [index, keys] of endings.entries()) {
        terminal.type("show pho\t");
        await waitForWholeLine(terminal, "show photos/");
        terminal.type(`${keys}\r`);
        await terminal.waitFor(
          () => terminal.cursor.row === 2 * index + 2 && terminal.beforeCursor === PROMPT,
        );
      }
      outputs.push(terminal.rows.slice(0, 2 * endings.length));
    }
    expect(outputs[1]).toEqual(outputs[0]);
    expect(outputs[1][1]).toBe(rc.startsWith("unset") ? "shown <photos/> </mnt>" : "shown <photos> </mnt>");
  },
);

test("zsh: a slash typed after an accepted folder leaves its entries listed", async () => {
  const terminal = await startShell("zsh", { home: homeWith("photos/alpha", "photos/beta") });
  terminal.type("cat pho\t");
  await terminal.waitForPopup("alpha");
  terminal.type("/");
  await terminal.waitForStillness();
  expect([terminal.beforeCursor, terminal.popup]).toEqual([
    `${PROMPT}cat photos/`,
    expect.stringContaining("beta"),
  ]);
});

test("bash: files that FIGNORE names are left out", async () => {
  const terminal = await startShell("bash", {
    home: homeWith("main.c", "main.o", "main.c~"),
    rc: "FIGNORE='.o:~'",
  });
  terminal.type("cat mai\t");
  await waitForWholeLine(terminal, "cat main.c ");
  terminal.type("main.o\t");
  await waitForWholeLine(terminal, "cat main.c main.o ");
  expect(terminal.bytes.includes("main.c~")).toBe(false);
});

test("bash: in the middle of a line that wraps, Tab on a folder lists its entries", async () => {
  const terminal = await startShell("bash", { home: homeWith("worker/alpha", "worker/beta"), columns: 40 });
  terminal.type(`cat  ${"long ".repeat(16)}\x01${KEYS.right.repeat(4)}wor`);
  await terminal.waitForPopup("worker/");
  terminal.key("tab");
  await terminal.waitForPopup(/alpha.*beta/s);
  expect(terminal.beforeCursor).toBe(`${PROMPT}cat worker/`);
});

describe("grey text", () => {
  const LINE = "show first docs/guide/intro";

  async function startWithHistory(shell, rc) {
    const home = homeWith("docs/guide/intro");
    const history = { fish: [".local/share/fish/fish_history", `- cmd: ${LINE}\n  when: 1\n`] }[shell];
    home.write(...(history ?? [`.${shell}_history`, `${LINE}\n`.repeat(3)]));
    const terminal = await startShell(shell, { home, rc });
    return Object.assign(terminal, { row: () => terminal.rows[terminal.cursor.row] });
  }

  test.each(["zsh", "bash"])("in %s it is only paint, until Right or Alt+F takes it", async (shell) => {
    const terminal = await startWithHistory(shell, RIGHT_PROMPT[shell]);
    const painted = new RegExp(`^${PROMPT}${LINE}${RIGHT_PROMPT[shell] ? " +right" : ""}$`);
    terminal.type("show f");
    await terminal.waitFor(() => terminal.beforeCursor.endsWith("show f") && painted.test(terminal.row()));
    expect(cellsOf(terminal, `${PROMPT}show fi`).at(-1).getFgColor()).toBe(244);
    terminal.type("\x1bf\x1b[1;3C");
    await waitForWholeLine(terminal, "show first docs/");
    await terminal.waitFor(() => painted.test(terminal.row()));
    terminal.key("right", "enter");
    await terminal.waitFor(
      () => terminal.rows[1] === "shown <first> <docs/guide/intro>" && terminal.beforeCursor === PROMPT,
    );

    terminal.type("show fi");
    await terminal.waitFor(() => terminal.beforeCursor.endsWith("show fi") && painted.test(terminal.row()));
    terminal.key("enter");
    await terminal.waitForRow("shown <fi>");
    expect(terminal.rows[2].replace(/ +right$/, "")).toBe(`${PROMPT}show fi`);
  });

  test.each([
    ["fish", () => "set -g fish_autosuggestion_enabled 1"],
    ["zsh", () => `source ${packaged("share/zsh-autosuggestions/zsh-autosuggestions.zsh")}`],
  ])("where %s draws its own, Right is the shell's", async (shell, rc) => {
    const terminal = await startWithHistory(shell, rc());
    terminal.type("show f");
    await terminal.waitFor(() => terminal.row() === PROMPT + LINE && terminal.popup);
    terminal.type(KEYS.right);
    await waitForWholeLine(terminal, LINE);
    expect(terminal.bytes.includes("\x1b[?7l\x1b[0;2m")).toBe(false);
  });
});

test("a late reply to our query after a resize never reaches the next program", async () => {
  const terminal = await startShell("zsh", { columns: 100 });
  terminal.emulator.parser.registerCsiHandler({ prefix: ">", final: "c" }, () => true);
  terminal.type("git ch");
  await terminal.waitForPopup("checkout");
  terminal.resize(40, 24);
  await terminal.waitFor(() => terminal.bytes.includes("\x1b[>c"));
  terminal.type("\x15sh -c 'stty raw -echo; echo ready; head -c 2 >keys; stty sane; echo ended'\r");
  await terminal.waitForText(/^ready/m);
  terminal.type("a\x1b[>0;276;0cb");
  await terminal.waitForText(/^ *ended/m);
  expect(readFileSync(join(terminal.home.home, "keys"), "utf8")).toBe("ab");
});
