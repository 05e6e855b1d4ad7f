import { expect, test } from "vitest";
import { GHOSTLINE, scratch } from "../support/scratch.ts";
import {
  ANY_SHELL,
  describeEveryShell,
  logOf,
  openTerminal,
  PROMPT,
  run,
  startShell,
  writeRc,
} from "../support/shells.ts";
import { sleep } from "../support/terminal.ts";

const VI_MODE = {
  zsh: "bindkey -v; KEYTIMEOUT=1",
  bash: "set -o vi",
  fish: "fish_vi_key_bindings; function fish_mode_prompt; end",
  nu: "$env.config.edit_mode = 'vi'",
};

/** A `git` that prints its arguments, and gives generators nothing. */
function homeWithEchoingGit() {
  const home = scratch();
  home.stub("git", '[ -t 1 ] || exit 1; printf "git got"; printf " <%s>" "$@"; echo');
  return home;
}

describeEveryShell((shell) => {
  const start = (options = {}) => startShell(shell, { home: homeWithEchoingGit(), ...options });

  test("typing opens the popup, Backspace widens it, and Tab inserts the top row", async () => {
    const terminal = await start();
    terminal.type("git chec");
    await terminal.waitFor(
      () => terminal.popup.includes("checkout") && !terminal.popup.includes("cherry-pick"),
    );
    terminal.key("backspace", "backspace");
    await terminal.waitForPopup("cherry-pick");
    terminal.key("tab");
    await terminal.waitForLine(`${PROMPT}git checkout `);
    expect(logOf(terminal.home)).toBe("");
  });

  test("Tab acts on the line as typed, and later keys stay in order", async () => {
    const terminal = await start();
    terminal.type("git pu");
    await terminal.waitForPopup("pull");
    terminal.type("s\tone two\r");
    await terminal.waitForRow("git got <push> <one> <two>");
    await terminal.waitForLine(PROMPT);
    terminal.type("git cherry-p\tthree\r");
    await terminal.waitForRow("git got <cherry-pick> <three>");
  });

  test("keys that come the moment a prompt shows are treated as any others", async () => {
    const home = homeWithEchoingGit();
    writeRc(home, shell);
    const terminal = openTerminal(home, [GHOSTLINE, "--shell", shell]);
    const lines = ["git cherry-p\tone\r", "git statu\x1b[B\r"];
    terminal.emulator.onCursorMove(() => terminal.beforeCursor === PROMPT && typeOnce(terminal.cursor.row));
    const typedAt = new Set();
    function typeOnce(row) {
      if (!typedAt.has(row)) terminal.type(lines[typedAt.add(row).size - 1] ?? "");
    }
    await terminal.waitForRow("git got <cherry-pick> <one>");
    await terminal.waitForRow("git got <status>");
  });

  test("Tab follows keys that edit the line, in the same read", async () => {
    const terminal = await start();
    terminal.type("echo never");
    await terminal.waitForLine("echo never");
    terminal.type("\x15git cherry-px\x7f\t");
    await terminal.waitForLine(`${PROMPT}git cherry-pick `);
  });

  test("Enter runs the line as typed when nothing is selected", ANY_SHELL, async () => {
    const terminal = await start();
    terminal.type("git sta");
    await terminal.waitForPopup("status");
    terminal.key("enter");
    await terminal.waitForRow("git got <sta>");
    await terminal.waitForNoPopup();
  });

  test("Enter inserts and runs a selected row", ANY_SHELL, async () => {
    const terminal = await start();
    terminal.type("git statu");
    await terminal.waitForPopup("status");
    terminal.key("down", "enter");
    await terminal.waitForRow("git got <status>");
  });

  test("Enter only inserts a selected folder", ANY_SHELL, async () => {
    const terminal = await start();
    terminal.home.write("orchard/pear/seed");
    terminal.type("cd orch");
    await terminal.waitForPopup("orchard");
    terminal.key("down", "enter");
    await terminal.waitForPopup("pear");
    expect(terminal.beforeCursor).toBe(`${PROMPT}cd orchard/`);
  });

  test("arrows and page keys move the selection", ANY_SHELL, async () => {
    const terminal = await start();
    terminal.type("git ");
    await terminal.waitForPopup();
    for (const [key, position] of [
      ["down", 1],
      ["down", 2],
      ["up", 1],
      ["pagedown", 11],
      ["pageup", 1],
    ] as const) {
      terminal.key(key);
      await terminal.waitForPopup(` ${position}/`);
    }
    terminal.key("up");
    await terminal.waitFor(() => terminal.popup && !/ \d+\/\d/.test(terminal.popup));
    expect(terminal.beforeCursor).toBe(`${PROMPT}git `);
  });

  test("history recall and paste never open it, and Up with nothing selected is history", async () => {
    const terminal = await start();
    for (const [line, output] of [
      ["echo a", "a"],
      ["git ch", "git got <ch>"],
      ["echo b", "b"],
    ]) {
      terminal.paste(line);
      await terminal.waitForLine(line);
      terminal.key("enter");
      await terminal.waitFor(() => terminal.rows.includes(output) && terminal.beforeCursor === PROMPT);
    }
    for (const line of ["echo b", "git ch", "echo a"]) {
      terminal.key("up");
      await terminal.waitForLine(line);
      await sleep(100);
    }
    expect(terminal.bytes.includes("│")).toBe(false);
    terminal.key("down", "down", "down");
    await terminal.waitFor(() => terminal.beforeCursor === PROMPT);
    terminal.type("git c");
    await terminal.waitForPopup("checkout");
    terminal.key("up");
    await terminal.waitForNoPopup();
    await terminal.waitForLine(shell === "zsh" || shell === "bash" ? "echo b" : "git ch");
  });

  test("Esc closes it until the next word, and Ctrl+/ opens it again", ANY_SHELL, async () => {
    const terminal = await start();
    terminal.type("git c");
    await terminal.waitForPopup("checkout");
    terminal.key("escape");
    await terminal.waitForNoPopup();
    terminal.type("h");
    await terminal.waitForLine("git ch");
    await sleep(150);
    expect(terminal.popup).toBe("");
    terminal.key("ctrl+/");
    await terminal.waitForPopup("checkout");
    terminal.key("escape");
    await terminal.waitForNoPopup();
    terminal.type("eckout --or");
    await terminal.waitForPopup("--orphan");
  });

  test("with nothing to offer, Tab is the shell's", async () => {
    const rc = {
      zsh: "own() { LBUFFER+=OWN }; zle -N own; bindkey '^I' own",
      bash: `bind '"\\t": "OWN"'`,
      fish: "bind \\t 'commandline -i OWN'",
      nu: "$env.config.keybindings = [{modifier: none keycode: tab mode: emacs event: {edit: insertstring value: OWN}}]",
      elvish: "set edit:insert:binding[Tab] = { edit:insert-at-dot OWN }",
    }[shell];
    const terminal = await start({ rc });
    terminal.type("git qqzzqq\tafter");
    await terminal.waitForLine("git qqzzqqOWNafter");
    terminal.type("\x15\t");
    await terminal.waitForLine(`${PROMPT}OWN`);
  });

  test("kitty and modifyOtherKeys forms of its keys work", ANY_SHELL, async () => {
    const terminal = await start();
    terminal.type("git chec");
    await terminal.waitForPopup("checkout");
    terminal.type("\x1b[27u");
    await terminal.waitForNoPopup();
    terminal.type("\x1b[27;5;47~");
    await terminal.waitForPopup("checkout");
    terminal.type("\x1b[9u");
    await terminal.waitForLine(`${PROMPT}git checkout `);
  });

  test("a running program gets every key, and no popup", async () => {
    const terminal = await start();
    terminal.type(`sh -c 'stty raw -echo; echo ready; head -c 12 >keys; stty sane'\r`);
    await terminal.waitForText(/^ready/m);
    const drawn = terminal.bytes.length;
    terminal.type("git ch\t\x1b[B\x1f\r");
    await terminal.waitForLine(PROMPT);
    expect(terminal.bytes.includes("│", drawn)).toBe(false);
    await run(terminal, "od -An -c keys | tr -d ' '");
    expect(terminal.rows).toContain("gitch\\t033[B037\\r");
  });

  test("keys typed right after Enter go to the command", async () => {
    const terminal = await start();
    terminal.type("head -n 1 >typed");
    await terminal.waitForLine(">typed");
    terminal.type("\rgit ch\t.\n");
    await terminal.waitFor(() => terminal.bytes.includes("133;D"));
    expect(terminal.bytes.includes("24;8~")).toBe(false);
    expect(terminal.screenshot()).not.toContain("checkout");
  });

  // elvish has no vi mode.
  if (shell === "elvish") return;

  test("in vi mode, accepting adds nothing else and Esc reaches the shell", async () => {
    const terminal = await start({ rc: VI_MODE[shell] });
    terminal.type("git chec\t--or");
    await terminal.waitFor(
      () => terminal.beforeCursor === `${PROMPT}git checkout --or` && terminal.popup.includes("--orphan"),
    );
    terminal.key("escape");
    await terminal.waitForNoPopup();
    await terminal.waitFor(() => terminal.beforeCursor.endsWith("--o"));
    const drawn = terminal.bytes.length;
    terminal.type("h");
    await terminal.waitFor(() => terminal.beforeCursor.endsWith("--"));
    await sleep(150);
    expect(terminal.bytes.includes("│", drawn)).toBe(false);
    terminal.type("A");
    await terminal.waitForLine("--or");
    terminal.type("phan new --qui");
    await terminal.waitForPopup("--quiet");
  });
});

test("with Enter bound to accept, a second Enter runs the line", async () => {
  const config = '[keybindings]\naccept = "enter"\naccept_and_enter = "none"\n';
  const terminal = await startShell("zsh", { home: homeWithEchoingGit(), config });
  terminal.type("git chec\r");
  await terminal.waitForLine("git checkout ");
  terminal.key("enter");
  await terminal.waitForRow("git got <checkout>");
});

test("Enter only inserts a destructive line from history", async () => {
  const home = scratch();
  const line = "true && rm -r orchard meadow";
  home.write(".zsh_history", `${line}\n`);
  home.write("orchard/pear");
  home.write("meadow/clover");
  const terminal = await startShell("zsh", { home });
  terminal.type("true && rm -r or");
  await terminal.waitForPopup(line);
  for (let row = 1; row === 1 || !/▌. true/.test(terminal.popup); row++) {
    terminal.key("down");
    await terminal.waitForPopup(` ${row}/`);
  }
  terminal.key("enter");
  terminal.type(" next");
  await terminal.waitForLine(`${PROMPT}${line} next`);
});
