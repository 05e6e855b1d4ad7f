import { describe, expect, test } from "vitest";
import { packaged } from "../support/company.ts";
import { scratch } from "../support/scratch.ts";
import { ANY_SHELL, describeEveryShell, PROMPT, run, startShell, useNewer } from "../support/shells.ts";
import { sleep } from "../support/terminal.ts";

const TWO_LINE_PROMPT = {
  zsh: `PS1=$'first row\\n%F{blue}${PROMPT}%f'; RPS1='[right]'`,
  bash: `PS1='first row\\n\\[\\e[34m\\]${PROMPT}\\[\\e[m\\]'`,
  fish: `function fish_prompt; printf 'first row\\n${PROMPT}'; end; function fish_right_prompt; printf '[right]'; end`,
  nu: `$env.PROMPT_COMMAND = "first row\\n "; $env.PROMPT_COMMAND_RIGHT = '[right]'; $env.config.render_right_prompt_on_last_line = true`,
  elvish: `set edit:prompt = { put "first row\\n"; styled '${PROMPT}' blue }; set edit:rprompt = { put '[right]' }`,
};

/** Where nushell and elvish differ from the rest. */
const SYNTAX = {
  usual: {
    save: (text) => `echo ${text} >said`,
    laterLines: ["git \\", "\\", ""],
    askSecret: "printf 'Word: '; read -s word",
    settings: "export ORCHARD_SIZE=3; alias gsw='git switch'",
    variable: "$ORCH",
  },
  fish: { askSecret: "read -s -P 'Word: ' word" },
  nu: {
    save: (text) => `^echo ${text} o> said`,
    laterLines: ["(git", "", ")"],
    askSecret: "input --suppress-output 'Word: '",
    settings: "$env.ORCHARD_SIZE = '3'; alias gsw = git switch",
    variable: "$env.ORCH",
  },
  elvish: {
    laterLines: ["git ^", "^", ""],
    askSecret: "printf 'Word: '; read-line",
    settings: "set E:ORCHARD_SIZE = 3; set edit:command-abbr[gsw] = 'git switch'",
    variable: "$E:ORCH",
  },
};

async function expectNoPopupWhileTyping(terminal, text) {
  const drawn = terminal.bytes.length;
  for (const character of text) {
    terminal.type(character);
    await sleep(30);
  }
  await sleep(150);
  expect(terminal.bytes.includes("╭", drawn)).toBe(false);
}

describeEveryShell((shell) => {
  const syntax = { ...SYNTAX.usual, ...SYNTAX[shell] };

  test("in the middle of the line", async () => {
    const terminal = await startShell(shell);
    terminal.type("git  --quiet");
    await terminal.waitForLine("--quiet");
    terminal.key(...Array(8).fill("left"));
    terminal.type("chec");
    await terminal.waitForPopup("checkout");
    terminal.key("tab");
    await terminal.waitForText(/git checkout +--quiet$/m);
  });

  test("on a wrapped line, and after Ctrl-L", async () => {
    const terminal = await startShell(shell, {
      columns: 40,
      rc: shell === "elvish" ? "set edit:insert:binding[Ctrl-L] = $edit:clear~" : "",
    });
    await run(terminal, "echo earlier");
    terminal.type(`echo ${"word ".repeat(14)}; git cherry`);
    await terminal.waitForPopup("cherry-pick");
    terminal.key("ctrl+l");
    await terminal.waitFor(() => !terminal.rows.includes("earlier"));
    terminal.type("-");
    await terminal.waitForPopup("cherry-pick");
    terminal.key("tab");
    await terminal.waitForLine(" cherry-pick ");
  });

  test("when the word crosses the right edge, key by key", async () => {
    const terminal = await startShell(shell, { columns: 30 });
    terminal.type("echo 1234567890123 ; git ");
    await terminal.waitForPopup();
    for (const character of "cherry-") {
      terminal.type(character);
      await sleep(20);
    }
    await terminal.waitForPopup("cherry-pick");
    terminal.key("tab", "escape");
    await terminal.waitFor(
      () =>
        terminal.rows[0] + terminal.rows[1].trimStart() === `${PROMPT}echo 1234567890123 ; git cherry-pick`,
    );
  });

  test("after wide, combining and emoji characters", async () => {
    const home = scratch();
    home.stub("git", '[ -t 1 ] && echo "git got $1"');
    const terminal = await startShell(shell, { home });
    // elvish ignores a typed joiner.
    for (const [done, text] of ["資料", "cafe\u0301", shell === "elvish" ? "🎉" : "🎉👩‍💻"].entries()) {
      terminal.type(`${syntax.save(text)}; git cherry-`);
      await terminal.waitForPopup("cherry-pick");
      terminal.key("tab", "enter");
      const runs = () => terminal.allRows.filter((row) => row === "git got cherry-pick").length;
      await terminal.waitFor(() => runs() > done && terminal.beforeCursor === PROMPT);
      expect(home.run("cat", ["said"]).stdout).toBe(`${text}\n`);
    }
  });

  test("under a two-line prompt with a right prompt, names line up with the word", async () => {
    const terminal = await startShell(shell, { rc: TWO_LINE_PROMPT[shell] });
    terminal.type("git chec");
    await terminal.waitForPopup("checkout");
    const row = terminal.popup.split("\n").find((text) => text.includes("checkout"));
    expect(row.indexOf("checkout")).toBe(terminal.beforeCursor.indexOf("chec"));
    terminal.key("tab");
    await terminal.waitForLine(`${PROMPT}git checkout `);
    expect(terminal.rows.filter((text) => text === "first row")).toHaveLength(1);
  });

  test("with a prompt that is set anew each time", async () => {
    const rc = {
      zsh: `precmd() { PS1="$((++n))${PROMPT}" }`,
      bash: `PROMPT_COMMAND='PS1="$((++n))${PROMPT}"'`,
      fish: `function again --on-event fish_postexec; function fish_prompt; printf 'new${PROMPT}'; end; end`,
      nu: `$env.config.hooks.pre_prompt = [{ $env.PROMPT_INDICATOR = $"(random int 1..9)${PROMPT}" }]`,
      elvish: "set edit:before-readline = [{ set edit:rprompt = { randint 1 9 } }]",
    }[shell];
    const terminal = await startShell(shell, { rc });
    for (let round = 0; round < 3; round++) {
      await run(terminal, "true");
      terminal.type("git chec");
      await terminal.waitForPopup("checkout");
      terminal.key("ctrl+u");
      await terminal.waitForLine(PROMPT);
    }
  });

  test("one character after a recalled line, Tab is taken once", async () => {
    const terminal = await startShell(shell, { config: "[suggest.providers]\nhistory = false\n" });
    terminal.home.write("orchard/pear/seed");
    terminal.type("env ls orchard\r");
    await terminal.waitFor(() => terminal.rows.includes("pear") || terminal.rows.includes("pear/"));
    await terminal.waitForLine(PROMPT);
    terminal.key("up");
    await terminal.waitForLine("ls orchard");
    terminal.type("/");
    await terminal.waitForPopup("pear");
    terminal.type("\t.");
    await terminal.waitForLine(`${PROMPT}env ls orchard/pear/.`);
  });

  test.each([3, 60, 3000])(
    "after %d characters with no newline, they stay and nothing else does",
    async (length) => {
      const terminal = await startShell(shell, { columns: 70, rows: 60 });
      terminal.home.write("orchard.txt");
      terminal.type(`printf %0${length}d 1\r`);
      await terminal.waitFor(() => terminal.cursor.row > 0 && terminal.beforeCursor.endsWith(PROMPT));
      terminal.type("cat or\tand more");
      await terminal.waitFor(() => terminal.rows.join("").includes("more"));
      terminal.key("ctrl+e");
      await terminal.waitForNoPopup();
      expect(terminal.allRows.join("")).toContain("1".padStart(length, "0"));
      expect(terminal.screenshot().split("cat or")).toHaveLength(2);
    },
  );

  test("on the later lines of a command", async () => {
    const home = scratch();
    home.stub("git", '[ -t 1 ] && echo "git got $*"');
    const terminal = await startShell(shell, { home, rc: TWO_LINE_PROMPT[shell] });
    for (const [line, typed, row] of [
      [syntax.laterLines[0], "cherry-p", "cherry-pick"],
      [syntax.laterLines[1], "--abo", "--abort"],
    ]) {
      const { row: above } = terminal.cursor;
      terminal.type(`${line}\r`);
      // Under a prompt of two rows, elvish does not indent.
      await terminal.waitFor(
        () => terminal.cursor.row > above && (terminal.cursor.column > 0 || shell === "elvish"),
      );
      terminal.type(typed);
      await terminal.waitForPopup(row);
      terminal.key("tab");
      await terminal.waitForLine(`${row} `);
    }
    terminal.type(`${syntax.laterLines[2]}\r`);
    await terminal.waitForRow("git got cherry-pick --abort");
  });

  test("no popup in a history search", async () => {
    const terminal = await startShell(shell);
    await run(terminal, "echo git checkout");
    terminal.key("ctrl+r");
    await terminal.waitForText(/search|Page 1|HISTORY/);
    await expectNoPopupWhileTyping(terminal, "git ch");
  });

  test("no popup at a password prompt", async () => {
    const terminal = await startShell(shell);
    terminal.type(`${syntax.askSecret}\r`);
    await terminal.waitFor(() => terminal.beforeCursor === "Word: ");
    await expectNoPopupWhileTyping(terminal, "git ch");
  });

  test("no popup after marks faked in printed output", ANY_SHELL, async () => {
    const terminal = await startShell(shell);
    const fake = "\x1b]133;A\x07\x1b]7707;0000000000000000;prompt;zsh;1;0;/;1.1;\x07fake> \x1b]133;B\x07";
    terminal.home.write("fake", `${fake}\x1b]7707;0000000000000000;input\x07`);
    terminal.type("cat fake -\r");
    await terminal.waitForLine("fake> ");
    await expectNoPopupWhileTyping(terminal, "git ch");
    expect(terminal.bytes.includes(fake)).toBe(true);
  });

  test("after a program enters and leaves the alternate screen in one write", ANY_SHELL, async () => {
    const terminal = await startShell(shell, { rc: "printf '\\33[?1049h\\33[?1049l'" });
    await run(terminal, "printf '\\33[?1049h\\33[?1049l'");
    terminal.type("git chec");
    await terminal.waitForPopup("checkout");
  });

  test("the shell's live directory, variables and aliases count at the next prompt", async () => {
    const terminal = await startShell(shell);
    terminal.home.gitRepository(["feature/pears"], "shop");
    await run(terminal, `cd shop; ${syntax.settings}`);
    terminal.type("gsw fe");
    await terminal.waitForPopup("feature/pears");
    terminal.type(`\x15echo ${syntax.variable}`);
    await terminal.waitForPopup("ORCHARD_SIZE");
  });
});

test("bash: after output with no newline, names still line up with the word", async () => {
  const terminal = await startShell("bash");
  terminal.type("printf %020d 1\r");
  await terminal.waitForLine(`1${PROMPT}`);
  terminal.type("cd ..");
  const row = (await terminal.waitForPopup("../").then(() => terminal.popup)).split("\n")[1];
  expect(row.indexOf("..")).toBe(terminal.beforeCursor.indexOf(".."));
});

describe("bash with readline 8.3", () => {
  useNewer("readline");

  test("a prompt with a character of several bytes leaves output with no newline alone", async () => {
    const terminal = await startShell("bash");
    terminal.type("printf %020d 1\r");
    await terminal.waitFor(() => terminal.cursor.row === 1 && terminal.beforeCursor.endsWith(PROMPT));
    terminal.type("git chec");
    await terminal.waitForPopup("checkout");
    expect(terminal.beforeCursor).toBe(`${"1".padStart(20, "0")}${PROMPT}git chec`);
    terminal.key("tab");
    await terminal.waitForLine("git checkout ");
  });
});

test("bash: no popup in an fzf widget whose prompt reads like the shell's", async () => {
  const rc = `bind -x '"\\C-t": READLINE_LINE=$(seq 20 | fzf --height 8 --reverse --prompt "${PROMPT}")'`;
  const terminal = await startShell("bash", { rc });
  terminal.key("ctrl+t");
  await terminal.waitForText("20/20");
  await expectNoPopupWhileTyping(terminal, "git");
});

test("bash: no popup in a here-document, and a redraw adds no line", async () => {
  const terminal = await startShell("bash");
  terminal.type("cat <<END\r");
  await terminal.waitForLine("> ");
  await expectNoPopupWhileTyping(terminal, "git ch");
  terminal.key("ctrl+c");
  await terminal.waitFor(() => terminal.beforeCursor === PROMPT);
  terminal.type("git \\\r");
  await terminal.waitForLine("> ");
  terminal.key("ctrl+l");
  await terminal.waitFor(() => terminal.cursor.row === 0);
  terminal.type("cherry-p");
  await terminal.waitForPopup("cherry-pick");
});

test("zsh: no popup in its own menu", async () => {
  const rc =
    "autoload compinit; compinit -uD; zstyle ':completion:*' menu select; bindkey '^O' menu-complete";
  const terminal = await startShell("zsh", { rc });
  for (const name of ["pear-a", "pear-b", "pear-c"]) terminal.home.write(name);
  terminal.type("cat pear");
  await terminal.waitForPopup("pear-a");
  terminal.key("ctrl+o");
  await terminal.waitForText("pear-a  pear-b  pear-c");
  terminal.key("tab");
  await terminal.waitForLine("cat pear-b");
  expect(terminal.popup).toBe("");
});

test("fish: an autosuggestion with no colour is not the line", async () => {
  const rc =
    "set -g fish_autosuggestion_enabled 1; set -g fish_color_autosuggestion; set -g fish_color_param";
  const home = scratch();
  home.write(".local/share/fish/fish_history", "- cmd: git stash\n  when: 1700000000\n");
  const terminal = await startShell("fish", { home, rc });
  terminal.type("x");
  await terminal.waitForLine("x");
  terminal.key("ctrl+u");
  await terminal.waitFor(() => terminal.beforeCursor === PROMPT);
  terminal.type("git st");
  await terminal.waitForRow(`${PROMPT}git stash`);
  terminal.type("a");
  await terminal.waitForLine("sta");
  await terminal.waitForPopup("status");
});

const AUTOSUGGESTIONS = {
  zsh: `source ${packaged("share/zsh-autosuggestions/zsh-autosuggestions.zsh")}`,
  fish: "set -g fish_autosuggestion_enabled 1",
};

test.each(["zsh", "fish"] as const)(
  "%s: an autosuggestion is not the line, and keeps Right",
  async (shell) => {
    const home = scratch();
    home.write(".zsh_history", "git status -sb\n");
    home.write(".local/share/fish/fish_history", "- cmd: git status -sb\n  when: 1700000000\n");
    const terminal = await startShell(shell, { home, rc: AUTOSUGGESTIONS[shell] });
    terminal.type("git st");
    await terminal.waitForRow(`${PROMPT}git status -sb`);
    await terminal.waitForPopup("stash");
    terminal.key("right");
    await terminal.waitForLine(`${PROMPT}git status -sb`);
    terminal.type("\x15git stat");
    await terminal.waitFor(() => terminal.beforeCursor.endsWith("stat") && terminal.popup);
    terminal.key("tab");
    await terminal.waitFor(() => terminal.beforeCursor === `${PROMPT}git status `);
  },
);
