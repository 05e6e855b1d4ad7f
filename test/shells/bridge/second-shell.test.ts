import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { localMachine } from "../../../src/machine/local.ts";
import { SecondShell } from "../../../src/second-shell/second-shell.ts";
import { inertPrefix } from "../../../src/second-shell/words.ts";
import { sourceContext } from "../../suggest/source-context.ts";
import { scratch } from "../../support/scratch.ts";
import { describeShells } from "../../support/shells.ts";
import { installOrchard, READS_VARIABLE } from "./definitions.ts";

const PATIENT = { timeout: 20_000 };

function setUp(shell, config = "") {
  const home = scratch();
  const second = new SecondShell();
  onTestFinished(() => second.close());
  home.write(".config/ghostline/config.toml", `[suggest]\n${config || "generator_timeout_ms = 60000"}`);
  const groups = new Set<number>();
  const trackProcessGroup = (pid) => {
    groups.add(pid);
    return () => {};
  };
  // As from a live shell that has defined nothing of its own.
  const state = { ...installOrchard(home, shell), ownCompletions: { file: "", version: 0, settings: "" } };
  // Trusted, since `orchard-fruit` is in no table. guard.test.ts has the other folders.
  const trust = { covers: async () => true };
  const context = sourceContext(home, state, {
    trust,
    trackProcessGroup,
    machine: localMachine(trackProcessGroup),
  });
  const ask = (line, overrides = {}) => {
    const words = Array.isArray(line) ? line : line.split(" ");
    return second.ask(words.slice(0, -1), inertPrefix(words.at(-1)), { ...context, ...overrides });
  };
  const complete = async (line, overrides = {}) => (await ask(line, overrides)).completions;
  const names = async (line, overrides = {}) =>
    (await complete(line, overrides)).map(({ word }) => word).sort();
  const running = () =>
    home
      .run("ps", ["-A", "-o", "pgid=,stat="])
      .stdout.split("\n")
      .filter((row) => groups.has(Number.parseInt(row, 10)) && !row.includes("Z"));
  const has = (file) => existsSync(join(home.home, file));
  return { home, second, context, groups, ask, complete, names, running, has };
}

describeShells((shell) => {
  test("gives subcommands and options with their descriptions, and values", async () => {
    const { complete, names } = setUp(shell);
    const described = (word, description) => ({ word, description, kind: "word", ending: "space" });
    expect(await complete("orchard ")).toContainEqual(described("plant", "Plant a tree"));
    expect(await complete("orchard --v")).toContainEqual(described("--verbose", "Say more"));
    expect(await names("orchard pick ")).toEqual(["apple", "pear"]);
    expect(await names("orchard --soil=")).toEqual(["--soil=clay", "--soil=sand"]);
  });

  test("names come back unquoted, and a folder leaves the word open", async () => {
    const { home, complete, names } = setUp(shell);
    home.write("maps/old $(one).txt");
    home.write("maps/北 side/plan");
    expect((await complete("orchard map maps/")).sort((a, b) => a.kind.localeCompare(b.kind))).toEqual([
      { word: "maps/old $(one).txt", description: "", kind: "file", ending: "space" },
      { word: "maps/北 side/", description: "", kind: "folder", ending: "open" },
    ]);
    for (const name of ["qd\nx", "qe\tx"]) home.write(`odd/${name}`);
    // The definition for bash splits its files at newlines.
    if (shell === "fish") expect(await names("orchard map odd/")).toEqual(["odd/qd\nx", "odd/qe\tx"]);
    home.stub("orchard-fruit", `echo 'red apple'; echo "it's"`);
    expect(await names("orchard pick ")).toEqual(["it's", "red apple"]);
  });

  test("a command with no definition is said to have none, and is not run", async () => {
    const { home, ask, has } = setUp(shell);
    home.stub("mystery", "touch ~/ran");
    for (const line of ["mystery ", "mystery --"]) expect(await ask(line)).toMatchObject({ isDefault: true });
    expect(await ask("orchard ")).toMatchObject({ isDefault: false, isPartial: false });
    expect(has("ran")).toBe(false);
  });

  test("an answer for which a command was missing is said to be partial", async () => {
    const { home, ask } = setUp(shell);
    rmSync(join(home.bin, "orchard-fruit"));
    expect(await ask("orchard pick ")).toMatchObject({ isPartial: true });
    expect(await ask("orchard --")).toMatchObject({ isPartial: false });
  });

  test("nothing typed is evaluated, and nothing reaches a history file", async () => {
    const { home, second, names, has } = setUp(shell);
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
      await names(["orchard", "map", word], { asked: true });
      expect(await names(["orchard", "pick", word, ""], { asked: true })).toEqual(["apple", "pear"]);
      await names([word, ""]);
    }
    second.close();
    const histories = readdirSync(home.home, { recursive: true }).filter(
      (file) => /history/.test(file) && !file.startsWith(".cache/ghostline"),
    );
    const written = histories.map((file) => readFileSync(join(home.home, file), "utf8")).join("");
    expect([has("ran"), written]).toEqual([false, ""]);
  });

  test("one shell serves later prompts, and takes up the variables that changed", async () => {
    const { home, context, groups, names } = setUp(shell);
    home.write(...READS_VARIABLE[shell].definition);
    home.stub("harvest", "exit 0");
    const withCrop = (crop) => ({
      state: {
        ...context.state,
        ownCompletions: { file: "", version: 0, settings: READS_VARIABLE[shell].setting(crop) },
      },
    });
    expect(await names("harvest ", withCrop("rye"))).toEqual(["rye"]);
    const started = groups.size;
    expect([await names("harvest ", withCrop("oats")), groups.size]).toEqual([["oats"], started]);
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
    const { home, context, names, running } = setUp(shell);
    await names("orchard ");
    home.stub("orchard-fruit", "sleep 600");
    const settings = { suggest: { ...context.settings.suggest, generator_timeout_ms: 500 } };
    await expect(names("orchard pick ", { settings })).rejects.toThrow("timed out");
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
    await expect(first).rejects.toThrow();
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

  test("a shell that is gone is an error", async () => {
    const { context, names } = setUp(shell);
    const state = { ...context.state, executable: "/nowhere/sh" };
    await expect(names("orchard ", { state })).rejects.toThrow("ended");
  });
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

test("a bash script that looks for a missing program as it loads still gives a whole answer", async () => {
  const { home, ask } = setUp("bash");
  home.write(".local/share/bash-completion/completions/listed", "f77 --version; complete -W one listed");
  expect(await ask("listed ")).toMatchObject({ isPartial: false, completions: [{ word: "one" }] });
});

test("zsh's matches arrive whole: after an assignment, with a folder's slash, and with quoted descriptions", async () => {
  const { home, complete, names } = setUp("zsh");
  home.write("code/lantern/.keep");
  home.write("completions/_proj", "#compdef proj\n_files -W ~/code -/");
  home.write("completions/_paint", `#compdef paint\n_describe colour '(red:"like a rose" blue:"the sky")'`);
  expect(await names(`export P=/bin:${home.home}/cod`)).toEqual([`P=/bin:${home.home}/code/`]);
  expect(await complete("proj ")).toEqual([
    { word: "lantern/", description: "", kind: "folder", ending: "open" },
  ]);
  expect((await complete("paint ")).map(({ word, description }) => `${word}: ${description}`).sort()).toEqual(
    ["blue: the sky", "red: like a rose"],
  );
});
