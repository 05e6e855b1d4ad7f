// What is particular to nushell and elvish. They also run the suites of keys, lines, accepting and drawing.
import { describe, expect, test } from "vitest";
import { readIfPresent } from "../support/installed.ts";
import { scratch } from "../support/scratch.ts";
import { describeNewerShells, logOf, PROMPT, run, startShell, useNewer } from "../support/shells.ts";
import { KEYS } from "../support/terminal.ts";

const textOf = (terminal) => terminal.allRows.join("\n").trimEnd();

async function clearLine(terminal) {
  terminal.key("ctrl+u");
  await terminal.waitFor(() => terminal.beforeCursor === PROMPT);
}

describeNewerShells((shell) => {
  test("an alias from the rc file completes as its command", async () => {
    const rc = { nu: "alias gsw = git switch", elvish: "fn gsw {|@rest| git switch $@rest }" }[shell];
    const home = scratch();
    home.gitRepository(["feature/pears"]);
    const terminal = await startShell(shell, { home, rc });
    terminal.type("gs");
    await terminal.waitForPopup("gsw");
    terminal.type("w fe");
    await terminal.waitForPopup("feature/pears");
  });

  test.each(shell === "nu" ? ["plaintext", "sqlite"] : ["its daemon"])(
    "history kept in %s reaches the next tab",
    async (format) => {
      const rc = shell === "nu" ? `$env.config.history.file_format = '${format}'` : "";
      const first = await startShell(shell, { rc });
      first.type("echo 'a quince; and é'\r");
      await first.waitForRow("a quince; and é");
      await first.waitForLine(PROMPT);
      first.type("exit\r");
      await first.waitForExit();
      const second = await startShell(shell, {
        home: first.home,
        rc,
        config: "popup.force_grey_text = true",
      });
      second.type("echo 'a q");
      await second.waitForText("echo 'a quince; and é'");
      expect(logOf(first.home)).toBe("");
    },
  );

  test("a shared start, a double Tab, Shift-Tab, Ctrl+/ and the grey text work as in any shell", async () => {
    const terminal = await startShell(shell, { config: "popup.force_grey_text = true" });
    for (const name of ["report-2026-01", "report-2026-02", "tmp-1.log"]) terminal.home.write(name);
    const lineIs = (text) => terminal.waitFor(() => terminal.beforeCursor === PROMPT + text, text);
    terminal.type("tail rep");
    await terminal.waitForPopup("report-2026-02");
    terminal.key("tab");
    await lineIs("tail report-2026-0");
    await terminal.waitForPopup("report-2026-02");
    terminal.type(`${KEYS.down}${KEYS.down}`);
    await terminal.waitForPopup("2/");
    terminal.type("\x1b[Z\t");
    await lineIs("tail report-2026-01 ");
    terminal.key("ctrl+/");
    await lineIs("tail report-2026-0");
    await clearLine(terminal);
    const remove = shell === "nu" ? "^rm" : "rm";
    terminal.type(`${remove} tmp`);
    await terminal.waitForPopup("tmp-1.log");
    terminal.type("\t\t.");
    await lineIs(`${remove} tmp-1.log .`);
    await clearLine(terminal);

    terminal.type("echo one two three\r");
    await terminal.waitFor(() => terminal.cursor.row > 0 && terminal.beforeCursor === PROMPT);
    terminal.type("echo on");
    const hasGreyText = () => terminal.rows[terminal.cursor.row] === `${PROMPT}echo one two three`;
    await terminal.waitFor(() => terminal.beforeCursor.endsWith("echo on") && hasGreyText());
    terminal.type("\x1bf");
    await terminal.waitFor(() => terminal.beforeCursor.trim().endsWith("echo one") && hasGreyText());
    terminal.key("right");
    await lineIs("echo one two three");
  });

  test("a builtin hides the program's spec, unless the program is asked for", async () => {
    const [builtin, program, row] = { nu: ["ls -", "^ls -", "-A"], elvish: ["echo -", "e:echo -", "-n"] }[
      shell
    ];
    const terminal = await startShell(shell);
    const names = () => terminal.popup.split(/[\s,│▌›]+/);
    terminal.type(program);
    await terminal.waitFor(() => names().includes(row));
    await clearLine(terminal);
    terminal.type(builtin);
    if (shell === "nu") await terminal.waitForPopup("--short-names");
    else {
      terminal.key("tab");
      await terminal.waitForText("no candidates");
    }
    expect(names()).not.toContain(row);
  });

  test("Tab goes on into a folder whose name needs quotes, also under ~", async () => {
    const terminal = await startShell(shell);
    terminal.home.write("two words/it's here", "found it\n");
    for (const start of ["tw", "~/tw"]) {
      terminal.type(`cat ${start}`);
      await terminal.waitForPopup("two words");
      terminal.type("\ti");
      await terminal.waitForPopup("it's here");
      terminal.type("\t\r");
      await terminal.waitFor(
        () => terminal.rows[terminal.cursor.row - 1] === "found it" && terminal.beforeCursor === PROMPT,
      );
    }
  });

  test("from the bottom row, typing, wrapping and Enter leave the screen of the bare shell", async () => {
    const screens = [];
    for (const bare of [true, false]) {
      const terminal = await startShell(shell, { bare, columns: 50, config: "[popup]\ngrey_text = false\n" });
      terminal.home.stub("git", '[ -t 1 ] && echo "git got $#"');
      terminal.type("^seq 40\r".slice(shell === "nu" ? 0 : 1));
      await terminal.waitFor(() => terminal.rows.includes("40") && terminal.beforeCursor === PROMPT);
      for (const [keys, end] of [
        ["git ch", "git ch"],
        [KEYS.left, "git c"],
        [`${KEYS.right}eckout ${"x".repeat(45)} --or`, "--or"],
        [KEYS.backspace.repeat(50), "git checkout "],
        ["--qui", "--qui"],
      ]) {
        terminal.type(keys);
        await terminal.waitForLine(end);
        if (!bare && /ch$|--/.test(end)) await terminal.waitForPopup();
      }
      terminal.key("enter");
      await terminal.waitFor(() => terminal.rows.includes("git got 2") && terminal.beforeCursor === PROMPT);
      screens.push(textOf(terminal));
    }
    expect(screens[1]).toBe(screens[0]);
  });

  test("in the shell's own menu, keys are the shell's", async () => {
    const rc = {
      nu: "$env.config.keybindings = [{modifier: control keycode: char_t mode: emacs event: {send: menu name: completion_menu}}]",
      elvish: "set edit:insert:binding[Ctrl-T] = $edit:completion:start~",
    }[shell];
    const terminal = await startShell(shell, { rc });
    for (const name of ["pear-a", "pear-b", "pear-c"]) terminal.home.write(name);
    terminal.type("cat pear-");
    await terminal.waitForPopup("pear-a");
    terminal.key("ctrl+t");
    await terminal.waitForText(/pear-a +pear-b +pear-c/);
    const from = terminal.bytes.length;
    terminal.key("tab");
    await terminal.waitFor(() => terminal.bytes.includes("\x1b[?25h", from));
    terminal.key("enter");
    await terminal.waitFor(() => terminal.beforeCursor.trim() === `${PROMPT}cat pear-b`);
    expect(logOf(terminal.home)).toBe("");
  });

  test("programs get none of our variables or marks, and the failed command's status is kept", async () => {
    const status = { nu: "$env.LAST_EXIT_CODE", elvish: "$E:LAST" }[shell];
    const rc =
      shell === "elvish"
        ? "set edit:after-command = [{|m| nop ?(set E:LAST = $m[error][reason][exit-status]) }]"
        : "";
    const terminal = await startShell(shell, { rc });
    terminal.type("sh -c 'exit 7'\r");
    await terminal.waitFor(() => terminal.bytes.includes("133;D;7") && terminal.beforeCursor === PROMPT);
    terminal.type("git chec\t");
    await terminal.waitForLine("git checkout ");
    await clearLine(terminal);
    await run(terminal, `sh -c 'env >exported; echo status $0' ${status}`);
    expect(terminal.rows).toContain("status 7");
    expect(readIfPresent(terminal.home, "exported")).not.toMatch(/_ghostline|7707/);
  });
});

describe("nu", () => {
  useNewer("shells");

  test("its own commands, the person's, and their completers fill the popup", async () => {
    const rc = `def fruits [] { [{value: quince description: 'Hard and yellow'} {value: medlar}] }
      def orchard [fruit: string@fruits, --ripe # Only the ripe ones
      ] {}
      def nuts [words] { if $words.0 == crack { [walnut --wide] } }
      @complete nuts
      def --wrapped crack [...rest] {}
      @complete external
      def --wrapped urn [...rest] {}
      $env.config.completions.external.completer = {|words| if $words.0 in [kettle urn] { [{value: 'boil '} {value: brew}] } }`;
    const terminal = await startShell("nu", { rc });
    terminal.home.stub("kettle", "");
    terminal.home.write("wallpaper");
    for (const [typed, row, line] of [
      ["str jo", /join/, "str join "],
      ["ls --mi", /--mime-type +Show mime/, "ls --mime-type "],
      ["orchard --r", /--ripe +Only the ripe/, "orchard --ripe "],
      ["orchard q", /quince +Hard and yellow/, "orchard quince "],
      ["kettle bo", /boil/, "kettle boil "],
      ["crack wal", /walnut/, "crack walnut "],
      ["crack --wi", /--wide/, "crack --wide "],
      ["urn br", /brew/, "urn brew "],
    ]) {
      terminal.type(typed);
      await terminal.waitForPopup(row);
      terminal.key("tab");
      await terminal.waitForLine(line);
      await clearLine(terminal);
    }
    await run(terminal, "def later [--fresh] {}");
    terminal.type("later --f");
    await terminal.waitForPopup("--fresh");
    expect(logOf(terminal.home)).toBe("");
  });

  test("in helix mode, Tab and Enter work, and Esc reaches the shell", async () => {
    const terminal = await startShell("nu", { rc: "$env.config.edit_mode = 'helix'" });
    terminal.home.write("pears.txt", "ripe\n");
    terminal.type("cat pea");
    await terminal.waitForPopup("pears.txt");
    terminal.key("down", "enter");
    await terminal.waitFor(() => terminal.rows.includes("ripe") && terminal.beforeCursor === PROMPT);
    terminal.type("git chec\t--or");
    await terminal.waitForPopup("--orphan");
    terminal.key("escape");
    await terminal.waitForNoPopup();
    terminal.type("xdifig");
    await terminal.waitForLine(`${PROMPT}fig`);
    expect(logOf(terminal.home)).toBe("");
  });

  // With both off, nushell itself starts a new line for a widget on the last row.
  test.each([
    [true, 40],
    [false, 4],
  ])(
    "with completions.quick off and partial %s, accepting leaves no menu and no second prompt",
    async (partial, rows) => {
      const rc = `$env.config.completions.quick = false; $env.config.completions.partial = ${partial}`;
      const terminal = await startShell("nu", { rc });
      await run(terminal, `^seq ${rows}`);
      const expected = `${textOf(terminal)} git checkout --orphan new`;
      terminal.type("git chekout");
      await terminal.waitForPopup("checkout");
      terminal.type(`${KEYS.down}\t--orp`);
      await terminal.waitForPopup("--orphan");
      terminal.type("\tnew\x05");
      await terminal.waitFor(() => textOf(terminal) === expected);
    },
  );

  test("its hint is not the line, and keeps Right", async () => {
    const home = scratch();
    home.write(".config/nushell/history.txt", "git status -sb\n");
    const terminal = await startShell("nu", { home, rc: "$env.config.show_hints = true" });
    terminal.type("git st");
    await terminal.waitFor(
      () => terminal.rows.includes(`${PROMPT}git status -sb`) && terminal.popup.includes("stash"),
    );
    terminal.key("right");
    await terminal.waitForLine(`${PROMPT}git status -sb`);
    terminal.type("\x15git statu\t");
    await terminal.waitFor(() => terminal.beforeCursor === `${PROMPT}git status `);
  });

  test("until the popup scrolls, and in a running program, moves by number go out as they are", async () => {
    const terminal = await startShell("nu");
    terminal.type("git ch");
    await terminal.waitForPopup("checkout");
    const from = terminal.bytes.length;
    terminal.type("e");
    await terminal.waitForLine("git che");
    expect(terminal.bytes.includes("\x1b[1;1H", from)).toBe(true);
    await clearLine(terminal);
    await run(terminal, "^seq 40");
    terminal.type("printf '\\33[9;9H'; git ch");
    await terminal.waitForPopup("checkout");
    terminal.key("enter");
    await terminal.waitFor(() => terminal.bytes.includes("\x1b[9;9H"));
  });
});

describe("an older nu", () => {
  useNewer("older");

  test("the hooks load, and its commands complete", async () => {
    const terminal = await startShell("nu", { rc: "def orchard [--ripe] {}" });
    terminal.type("orchard --r");
    await terminal.waitForPopup("--ripe");
    terminal.key("tab");
    await terminal.waitForLine("orchard --ripe ");
    expect(logOf(terminal.home)).toBe("");
  });
});

describe("elvish", () => {
  useNewer("shells");

  test("the person's right prompt keeps its colours, and is worked out once for each prompt", async () => {
    const rc = `set edit:rprompt = { echo >>count; print "\\e[32mright\\e[m" }`;
    const terminal = await startShell("elvish", { rc });
    await terminal.waitForText("right");
    terminal.type("git chec");
    await terminal.waitForPopup("checkout");
    expect(terminal.emulator.buffer.active.getLine(0).getCell(79).getFgColor()).toBe(2);
    expect(readIfPresent(terminal.home, "count")).toBe("\n");
  });

  test("what rc.elv defines is there at the prompt, also after a mistake in it", async () => {
    const terminal = await startShell("elvish", {
      rc: "use str; var fruit = pear; fn shout {|s| str:to-upper $s }; fail oops",
    });
    expect(terminal.screenshot()).toContain("oops");
    await run(terminal, "echo (shout $fruit) (str:to-title fig)");
    expect(terminal.rows).toContain("PEAR FIG");
  });

  test("a command with a completer of the person's keeps Tab", async () => {
    const terminal = await startShell("elvish", {
      rc: "set edit:completion:arg-completer[orchard] = {|@words| put pear }",
    });
    terminal.home.write("peas");
    terminal.type("orchard pea\t");
    await terminal.waitForText(/orchard pear/);
  });
});
