import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, scratch } from "../support/scratch.ts";
import { ANY_SHELL, describeIn, logOf, run, SHELLS, startShell } from "../support/shells.ts";
import { SETUPS } from "./bridge/definitions.ts";

const SPEC = ".config/ghostline/specs/tool.json";
const withSubcommands = (...names) => JSON.stringify({ subcommands: names.map((name) => ({ name })) });

describeIn(SHELLS, (shell) => {
  test.each(SETUPS)("the shell's own completion, %s, fills the popup", async (_, install) => {
    const home = scratch();
    const terminal = await startShell(shell, { home, rc: install(home, shell) });
    terminal.type("orchard pi");
    await terminal.waitForPopup(/pick +Pick fruit/);
    terminal.key("tab");
    await terminal.waitForLine("orchard pick ");
    // The fruit comes from a program that is in no table, so in this untrusted folder it waits for Tab.
    terminal.type("pe");
    await terminal.waitForLine("orchard pick pe");
    terminal.key("tab");
    await terminal.waitForLine("orchard pick pear ");
    expect(logOf(home)).toBe("");
  });

  test("a man page on the shell's MANPATH gives subcommands, options and values", async () => {
    const terminal = await startShell(shell);
    terminal.home.write("man/man1/orchard.1", readFileSync(join(ROOT, "test/samples/man/orchard.1")));
    await run(terminal, shell === "fish" ? "set -x MANPATH ~/man" : "export MANPATH=~/man");
    for (const [typed, row] of [
      ["orchard pl", /plant +Plant a tree/],
      ["--so", /--soil .*The ground/],
      ["sa", /sand/],
    ]) {
      terminal.type(typed);
      await terminal.waitForPopup(row);
      terminal.key("tab");
    }
    await terminal.waitForLine("orchard plant --soil sand ");
  });

  test("a saved spec is live at the next keystroke, and a broken one says so", ANY_SHELL, async () => {
    const terminal = await startShell(shell);
    terminal.home.write(SPEC, withSubcommands("deploy"));
    terminal.type("tool d");
    await terminal.waitForPopup("deploy");
    terminal.home.write(SPEC, "{ oops");
    terminal.type("e");
    await terminal.waitForPopup("Your spec for tool is broken");
    terminal.home.write(SPEC, withSubcommands("destroy"));
    terminal.type("s");
    await terminal.waitForPopup("destroy");
    terminal.key("tab");
    await terminal.waitForLine("tool destroy ");
  });
});

test("zsh: a definition made at the prompt counts, also through bashcompinit", async () => {
  const terminal = await startShell("zsh", {
    rc: "autoload -Uz compinit bashcompinit; compinit -i; bashcompinit",
  });
  await run(terminal, "_fruit() { COMPREPLY=(quince) }; complete -F _fruit orchard");
  terminal.type("orchard q");
  await terminal.waitForPopup("quince");
});

test("bash: a script's paths are sorted, as bash would sort them", async () => {
  const rc = `mkdir -p ~/shed/{plums,apples,limes}
    _crates() { COMPREPLY=(~/shed/{plums,apples,limes}); }; complete -o filenames -F _crates orchard`;
  const terminal = await startShell("bash", { rc });
  terminal.type("orchard ");
  await terminal.waitForPopup(/apples.*limes.*plums/s);
});

test("bash: the person's stand-ins for commands do not run while completing", async () => {
  const rc = `basename() { echo wrapped; }
    _fruit() { COMPREPLY=("$(basename /quince)"); }; complete -F _fruit orchard`;
  const terminal = await startShell("bash", { rc });
  terminal.type("orchard ");
  await terminal.waitForPopup("quince");
});
