import { chmodSync } from "node:fs";
import { expect, test } from "vitest";
import { scratch } from "../../support/scratch.ts";
import { describeShells, logOf, PROMPT, run, startShell } from "../../support/shells.ts";

/** `harvest` completes to what the function `crops` prints. */
const HARVEST = {
  zsh: "_harvest() { compadd $(crops) }; compdef _harvest harvest",
  bash: `_harvest() { COMPREPLY=($(compgen -W "$(crops)" -- "$2")); }; complete -F _harvest harvest`,
  fish: "complete -c harvest -x -a '(crops)'",
};

const defineCrops = (shell, body) =>
  shell === "fish" ? `function crops; ${body}; end` : `crops() { ${body}; }`;
const assign = (shell, name, value) => (shell === "fish" ? `set -g ${name} ${value}` : `${name}=${value}`);

function start(shell, { rc = "", ...options } = {}) {
  const home = scratch();
  home.stub("harvest", "exit 0");
  home.write("rye.txt");
  const system = shell === "zsh" ? "autoload -Uz compinit; compinit -i" : "";
  return startShell(shell, { home, rc: `${system}\n${rc}`, ...options });
}

describeShells((shell) => {
  test("a completer typed at the prompt works, and follows its unexported variable", async () => {
    const terminal = await start(shell);
    await run(terminal, `${defineCrops(shell, "echo $crop")}; ${HARVEST[shell]}`);
    for (const crop of ["barley", "buckwheat"]) {
      await run(terminal, assign(shell, "crop", crop));
      terminal.type("harvest b");
      // Not the line from history, which holds the name too.
      await terminal.waitForPopup(new RegExp(` ${crop}\\b`));
      terminal.key("tab");
      await terminal.waitForLine(`harvest ${crop} `);
      terminal.key("ctrl+u");
    }
    expect(logOf(terminal.home)).toBe("");
  });

  test("when the second shell does not answer, Tab is the live shell's and not a guessed file", async () => {
    const hangsInSecond = 'test -z "$_GHOSTLINE_MAY" || sleep 600; echo ryegrass';
    const terminal = await start(shell, {
      rc: `${defineCrops(shell, hangsInSecond)}\n${HARVEST[shell]}`,
      config: "[suggest]\ngenerator_timeout_ms = 1000",
    });
    terminal.type("harvest ry");
    await terminal.waitForPopup("rye.txt");
    terminal.key("tab");
    await terminal.waitForLine("harvest ryegrass ");
  });
});

test("a zsh without compinit still has no Tab to match after it reads a file, until that defines one", async () => {
  const home = scratch();
  home.write(
    ".config/ghostline/specs/harvest.json",
    '{ "subcommands": [{ "name": "barley", "priority": 90 }] }',
  );
  home.write("functions/_harvest", "#compdef harvest\ncompadd buckwheat\n");
  home.write("old", "compctl -k '(rye)' sow\n");
  const terminal = await startShell("zsh", { home, rc: "fpath+=(~/functions)" });
  await run(terminal, "source /dev/null");
  terminal.type("harvest b");
  await terminal.waitForPopup("buckwheat");
  const top = /barley|buckwheat/.exec(terminal.popup)[0];
  terminal.key("tab");
  await terminal.waitFor(() => !terminal.beforeCursor.endsWith(" b"));
  expect([top, terminal.beforeCursor]).toEqual(["barley", `${PROMPT}harvest barley `]);
  terminal.key("ctrl+u");
  await run(terminal, "source ./old");
  terminal.type("sow r");
  await terminal.waitForPopup("rye");
});

test.each([
  ["-u", "buckwheat"],
  ["-i", "barley"],
])("after compinit %s, a folder that others can write to counts as it does in zsh", async (option, name) => {
  const home = scratch();
  home.write("shared/_harvest", "#compdef harvest\ncompadd buckwheat\n");
  home.write("own/_harvest", "#compdef harvest\ncompadd barley\n");
  chmodSync(`${home.home}/shared`, 0o777);
  const rc = `fpath=(~/shared ~/own $fpath); autoload -Uz compinit; compinit ${option}`;
  const terminal = await startShell("zsh", { home, rc });
  terminal.type("harvest b");
  await terminal.waitForPopup(name);
});
