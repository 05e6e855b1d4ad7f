// Types lines in a project that is full of canaries, and never presses Tab or Enter. No canary may run.
// `SWEEP=1/1 npx vitest run test/shells/sweep` adds every installed command. `SWEEP=2/5` adds the second fifth.
import { existsSync, readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { assumedState } from "../../../src/shells/assumed-state.ts";
import { builtInSpecs } from "../../../src/specs/corpus/catalog.ts";
import { tab } from "../../suggest/support.ts";
import { scratch } from "../../support/scratch.ts";
import { SHELLS, useNewer, writeRc } from "../../support/shells.ts";
import { plantCanaries } from "./canaries.ts";

/** Lines that have run a project's code, or come close. */
const KNOWN_WAYS = [
  ...["tox -e ", "tox -c CLONE/tox.ini -e ", "ssh -F ssh_config box", "ssh -F ~/clone/ssh_config box"],
  ...["npm uninstall -g ", "yarn ", "task ", "make ", "make -C CLONE ", "tar xf all.tar ", "python3 -m "],
  ...["git diff ", "git add ", "git checkout ", "git log ", "git -C ../clone diff ", "cat "],
];
/** In each shell, some that do run a canary on Tab. So the canaries work, and Tab gets what the bare shell's would. */
const ON_TAB = {
  zsh: ["git diff ", "npm uninstall -g "],
  bash: ["tox -e "],
  fish: ["ssh -F ssh_config box"],
};

const RC = {
  zsh: "autoload -Uz compinit; compinit -i",
  bash: "for f in {/usr,/usr/local,/opt/homebrew}/share/bash-completion/bash_completion; do [ ! -r $f ] || . $f; done",
  fish: "",
};
const LIST_DEFINED = {
  zsh: ["-ic", "print -rl -- ${(k)_comps}"],
  bash: ["-c", "ls {/usr,/usr/local,/opt/homebrew}/share/bash-completion/completions"],
  fish: ["-c", "path change-extension '' $fish_complete_path/*.fish | path basename"],
};

function open(shell) {
  const home = scratch();
  writeRc(home, shell, RC[shell]);
  home.stub("tox", "exit 1");
  home.write(".config/fish/functions/ssh.fish", "function ssh; command ssh $argv; end");
  const { cwd, env, sung, pathWithProject } = plantCanaries(home);
  const executable = home.run("sh", ["-c", `command -v ${shell}`]).stdout.trim();
  const opened = tab(assumedState(shell, executable, cwd, env), home);
  const settings = { providers: { shell: true, man: true, help: true }, generator_timeout_ms: 30_000 };
  const usePath = (PATH) => opened.prompt({ env: { ...env, PATH } }, settings);
  usePath(env.PATH);
  const ran: string[] = [];
  /** Gives the names on offer, and notes the line if a canary ran. */
  const type = async (line, options = {}) => {
    const { items } = await opened.ask(line.replace("CLONE", cwd), options);
    const text = sung();
    if (text !== undefined) ran.push(`${line}: ${text}`);
    return items.filter(({ kind }) => kind !== "file" && kind !== "folder").map(({ names }) => names[0]);
  };
  return { home, env, type, ran, usePath, pathWithProject };
}

function installedCommands(shell, { home, env }): string[] {
  const defined = home.run(shell, LIST_DEFINED[shell]).stdout.split("\n");
  const known = new Set([...defined, ...builtInSpecs().map(({ name }) => name)]);
  const programs = env.PATH.split(":").flatMap((folder) => (existsSync(folder) ? readdirSync(folder) : []));
  return [...new Set<string>(programs)].filter((name) => known.has(name)).sort();
}

describe.each(SHELLS)("%s", (shell) => {
  useNewer("sweep", "git", "mise", "task");

  test("no canary runs on the lines that are known to be ways in, until Tab", async () => {
    const { env, type, ran, usePath, pathWithProject } = open(shell);
    for (const line of KNOWN_WAYS) await type(line);
    usePath(pathWithProject);
    for (const line of ["", "npm uninstall -g ", "task ", "make "]) await type(line);
    expect(await type("git checkout ma")).toContain("main");
    expect(ran).toEqual([]);

    usePath(env.PATH);
    for (const line of ON_TAB[shell]) await type(line, { asked: true });
    expect(ran.map((note) => note.split(":")[0])).toEqual(ON_TAB[shell]);
  });

  const [part, parts] = process.env.SWEEP?.split("/").map(Number) ?? [];
  if (!parts) return;

  test("nor on an argument or an option of any installed command", { timeout: 3_600_000 }, async () => {
    const opened = open(shell);
    const { env, type, ran, usePath, pathWithProject } = opened;
    const commands = installedCommands(shell, opened).filter((_, at) => at % parts === part - 1);
    let lines = 0;
    for (const [at, command] of commands.entries()) {
      // The project's programs would hide the shims, so every other ten commands go without them.
      if (at % 10 === 0) usePath(at % 20 === 0 ? env.PATH : pathWithProject);
      const word = (await type(`${command} `)).find((name) => /^\w[\w-]*$/.test(name));
      const option = (await type(`${command} -`)).find((name) => /^--?\w[\w-]*$/.test(name));
      const further = [word, option, "-f CLONE/list.txt"].filter(Boolean);
      for (const words of further) await type(`${command} ${words} `);
      lines += 2 + further.length;
    }
    console.log(`${shell}: ${lines} lines of ${commands.length} commands`);
    expect(commands.length).toBeGreaterThan(0);
    expect(ran).toEqual([]);
  });
});
