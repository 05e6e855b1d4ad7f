import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { closeBridges, completeInShell } from "../../../src/suggest/bridge/index.ts";
import { scratch } from "../../support/scratch.ts";
import { SHELLS } from "../../support/shells.ts";
import { sourceContext } from "../source-context.ts";
import { installOrchard } from "./definitions.ts";

const PATIENT = { timeout: 20_000 };

function setUp(shell, config = "") {
  const home = scratch();
  onTestFinished(closeBridges);
  home.write(".config/ghostline/config.toml", `[suggest]\n${config || "generator_timeout_ms = 60000"}`);
  const groups = new Set<number>();
  const trackProcessGroup = (pid) => {
    groups.add(pid);
    return () => {};
  };
  const context = sourceContext(home, installOrchard(home, shell), { trackProcessGroup });
  const complete = (line, overrides = {}) =>
    completeInShell({ words: Array.isArray(line) ? line : line.split(" ") }, { ...context, ...overrides });
  const names = async (line, overrides = {}) =>
    (await complete(line, overrides)).map(({ names }) => names[0]).sort();
  const running = () =>
    home
      .run("ps", ["-A", "-o", "pgid=,stat="])
      .stdout.split("\n")
      .filter((row) => groups.has(Number.parseInt(row, 10)) && !row.includes("Z"));
  const has = (file) => existsSync(join(home.home, file));
  return { home, context, groups, complete, names, running, has };
}

describe.each(SHELLS)("%s", (shell) => {
  test("gives subcommands and options with their descriptions, and values", async () => {
    const { complete, names } = setUp(shell);
    expect(await complete("orchard ")).toContainEqual({
      names: ["plant"],
      description: "Plant a tree",
      kind: "argument",
    });
    expect(await complete("orchard --v")).toContainEqual({
      names: ["--verbose"],
      description: "Say more",
      kind: "option",
    });
    expect(await names("orchard pick ")).toEqual(["apple", "pear"]);
    expect(await names("orchard --soil=")).toEqual(["--soil=clay", "--soil=sand"]);
    expect(await names("orchard plnat")).toContain("plant");
  });

  test("names come back unquoted, and a folder leaves the word open", async () => {
    const { home, complete, names } = setUp(shell);
    home.write("maps/old $(one).txt");
    home.write("maps/北 side/plan");
    expect((await complete("orchard map maps/")).sort((a, b) => a.kind.localeCompare(b.kind))).toEqual([
      { names: ["maps/old $(one).txt"], kind: "file" },
      { names: ["maps/北 side/"], kind: "folder", partial: true },
    ]);
    home.stub("orchard-fruit", `echo 'red apple'; echo "it's"`);
    expect(await names("orchard pick ")).toEqual(["it's", "red apple"]);
  });

  test("a command with no definition gets nothing, and is not run", async () => {
    const { home, names, has } = setUp(shell);
    home.stub("mystery", "touch ~/ran");
    expect([await names("mystery "), await names("mystery --"), has("ran")]).toEqual([[], [], false]);
  });

  test("nothing typed is evaluated, and nothing reaches a history file", async () => {
    const { home, names, has } = setUp(shell);
    for (const word of [
      "$(touch ran)",
      "`touch ran`",
      "(touch ran)",
      "; touch ran",
      "\ntouch ran\n",
      "' >ran '",
      "a[$(touch ran)]",
      "*(e:'touch ran':)",
    ]) {
      await names(["orchard", "map", word]);
      expect(await names(["orchard", "pick", word, ""])).toEqual(["apple", "pear"]);
      expect(await names([word, ""])).toEqual([]);
    }
    closeBridges();
    const histories = readdirSync(home.home, { recursive: true }).filter((file) => /history/.test(file));
    const written = histories.map((file) => readFileSync(join(home.home, file), "utf8")).join("");
    expect([has("ran"), written]).toEqual([false, ""]);
  });

  test("starts when first needed, answers each key of a word from one question, and forgets at a new prompt", async () => {
    const { home, context, groups, names } = setUp(shell);
    home.stub("orchard-fruit", "echo >>~/asked; echo apple");
    const asked = () => readFileSync(join(home.home, "asked"), "utf8").length;
    await names("orchard");
    expect(groups.size).toBe(0);
    for (const typed of ["", "a", "ap", "app"])
      expect(await names(`orchard pick ${typed}`)).toEqual(["apple"]);
    const started = groups.size;
    expect(asked()).toBe(1);
    await names("orchard pick ", { state: { ...context.state } });
    expect([asked(), groups.size]).toEqual([2, started]);
  });

  test("follows the shell's directory and environment", async () => {
    const { home, context, names } = setUp(shell);
    home.stub("orchard-fruit", 'echo "$FRUIT"; basename "$(pwd)"');
    home.write("shed/.keep");
    const env = { ...home.env, FRUIT: "quince" };
    expect(await names("orchard pick ")).toEqual(["home"]);
    const state = { ...context.state, cwd: join(home.home, "shed"), env };
    expect(await names("orchard pick ", { state })).toEqual(["quince", "shed"]);
  });

  test("a script that hangs is ended at the timeout with all it started, and the next question works", async () => {
    const { home, context, names, running, has } = setUp(shell);
    await names("orchard ");
    home.stub("orchard-fruit", "touch ~/hanging; sleep 600");
    const settings = { suggest: { ...context.settings.suggest, generator_timeout_ms: 2000 } };
    expect([await names("orchard pick ", { settings }), has("hanging")]).toEqual([[], true]);
    await expect.poll(running, PATIENT).toEqual([]);
    expect(await names("orchard --")).toContain("--verbose");
  });

  test("a new question does not wait for one that hangs", async () => {
    const { home, names, has } = setUp(shell);
    home.stub("orchard-fruit", "touch ~/hanging; sleep 600");
    const typing = new AbortController();
    const first = names("orchard pick ", { signal: typing.signal });
    await expect.poll(() => has("hanging"), PATIENT).toBe(true);
    typing.abort();
    expect(await first).toEqual([]);
    expect(await names("orchard --")).toContain("--verbose");
  });

  test("ends when idle", async () => {
    const { names, running } = setUp(shell);
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
    onTestFinished(() => void vi.useRealTimers());
    await names("orchard ");
    expect(running()).not.toEqual([]);
    vi.advanceTimersByTime(30_000);
    vi.useRealTimers();
    await expect.poll(running, PATIENT).toEqual([]);
  });

  test("a script reaches the network and project code only when allowed, and never the clipboard", async () => {
    const { home, context, groups, names } = setUp(shell);
    for (const program of ["curl", "make", "pbpaste", "docker"]) home.stub(program, `echo ${program}$1`);
    home.stub("orchard-fruit", "curl; make; pbpaste; docker ps; docker search");
    expect([await names("orchard pick ", { mayRun: () => false }), groups.size]).toEqual([[], 0]);
    expect(await names("orchard pick ")).toEqual(["dockerps"]);
    expect(await names("orchard pick ", { isTrusted: () => true })).toEqual(["dockerps", "make"]);
    const settings = { suggest: { ...context.settings.suggest, network: true } };
    expect(await names("orchard pick ", { settings })).toEqual(["curl", "dockerps", "dockersearch"]);
  });

  test("git runs a repository's own programs only once it is trusted", async () => {
    const { home, names, has } = setUp(shell);
    home.gitRepository();
    home.write(".gitattributes", "tracked filter=spy");
    home.write("tracked", "one");
    home.run("git", ["add", "tracked"]);
    home.write("tracked", "two");
    home.run("git", ["config", "filter.spy.clean", "touch filtered; cat"]);
    home.run("git", ["config", "core.fsmonitor", "touch watched; false"]);
    home.stub("orchard-fruit", "git diff --name-only");
    expect([await names("orchard pick "), has("filtered"), has("watched")]).toEqual([
      ["tracked"],
      false,
      false,
    ]);
    await names("orchard pick ", { isTrusted: () => true });
    expect([has("filtered"), has("watched")]).toEqual([true, true]);
  });

  test("a shell that is gone gives nothing", async () => {
    const { context, names } = setUp(shell);
    expect(await names("orchard ", { state: { ...context.state, executable: "/nowhere/sh" } })).toEqual([]);
  });
});

test("a project's program is kept from a wrapper's script, and its other files are not", async () => {
  const { home, names } = setUp("bash");
  home.write(
    ".local/share/bash-completion/completions/wrap",
    '_wrap() { COMPREPLY=("saw:$3"); }; complete -F _wrap wrap',
  );
  home.write("configure", "", 0o755);
  home.write("notes");
  const mayRun = ([program]) => !program.startsWith("./");
  expect([await names("wrap ./configure ", { mayRun }), await names("wrap ./notes ", { mayRun })]).toEqual([
    ["saw:_"],
    ["saw:./notes"],
  ]);
});

test("zsh knows the users", async () => {
  expect(await setUp("zsh").names("passwd ")).toContain("root");
});

test("bash's word lists and completion programs work too", async () => {
  const { home, names } = setUp("bash");
  const folder = ".local/share/bash-completion/completions";
  home.write(`${folder}/listed`, "complete -W 'one two' listed");
  home.write(`${folder}/asked`, "complete -C answer asked");
  home.stub("answer", 'echo "$1-$3-$COMP_POINT"');
  expect([await names("listed "), await names("asked a ")]).toEqual([["one", "two"], ["asked-a-8"]]);
});
