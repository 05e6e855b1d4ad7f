import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { defaultConfig } from "../../src/config/defaults.ts";
import { loadConfig } from "../../src/config/load.ts";
import { describeProblem } from "../../src/config/problem.ts";
import { ROOT, scratch } from "../support/scratch.ts";

const FOLDER = ".config/ghostline";
const SAMPLE = readFileSync(join(ROOT, "test/samples/ghost-complete.toml"), "utf8");

function load(content, others = {}, home = scratch()) {
  if (content !== undefined) home.write(`${FOLDER}/config.toml`, content);
  for (const [name, text] of Object.entries(others)) home.write(`${FOLDER}/${name}`, text);
  const loaded = loadConfig(home.env);
  const messages = loaded.problems.map((problem) =>
    describeProblem(problem).replaceAll(`${home.home}/${FOLDER}/`, ""),
  );
  return { ...loaded, messages, home };
}

describe("reading", () => {
  test.each([
    ["as it is", SAMPLE],
    ["with a BOM and CRLF", `\ufeff${SAMPLE.replaceAll("\n", "\r\n")}`],
    ["with CR alone", SAMPLE.replaceAll("\n", "\r")],
    ["as UTF-16", Buffer.from(`\ufeff${SAMPLE}`, "utf16le")],
    ["with a Latin-1 comment", Buffer.from(`# caf\xe9\n${SAMPLE}`, "latin1")],
    ["after the default file", readFileSync(join(ROOT, "config/config.toml"), "utf8") + SAMPLE],
  ])("Ghost Complete's file works %s", (_, content) => {
    const expected = defaultConfig();
    expected.trigger.delay_ms = 150;
    expected.popup.max_width = 60;
    expected.theme = { preset: "terminal", selected: "reverse", description: "dim" };
    const { config, messages } = load(content);
    expect({ config, messages }).toEqual({ config: expected, messages: [] });
  });

  test("no file gives the defaults, and names the file to watch", () => {
    const { config, messages, files, home } = load(undefined);
    expect([config, messages, files]).toEqual([
      defaultConfig(),
      [],
      [join(home.home, FOLDER, "config.toml")],
    ]);
  });

  test("dotted keys, inline tables, long lists and Ghost Complete's other keys", () => {
    const { config, messages, home } = load(`popup = { borders = false, render_block_ms = 80 }
      suggest.providers.man = false
      [paths]
      spec_dirs = [ # where
        "~/specs", 'near]',
      ]
      [experimental]
      multi_terminal = true`);
    expect(messages).toEqual([]);
    expect([config.popup.borders, config.suggest.providers.man]).toEqual([false, false]);
    expect(config.paths.spec_dirs).toEqual([join(home.home, "specs"), join(home.home, FOLDER, "near]")]);
  });

  test("a width that is set moves the default of the other", () => {
    expect(load("popup.min_width = 130").config.popup).toMatchObject({ min_width: 130, max_width: 130 });
  });

  test.each([
    ["", ["ctrl+/"]],
    ['trigger = "ctrl+space"', ["ctrl+space"]],
    ['trigger = "tab"', []],
    ['trigger = "none"\ndismiss = "ctrl+/"', []],
    ['trigger = "ctrl+space"\nsearch = "ctrl+r"', ["ctrl+r"]],
  ])("with %j, the search's keys are %j", (keys, search) => {
    const { config, messages } = load(`[keybindings]\n${keys}`);
    expect([config.keybindings.search, messages]).toEqual([search, []]);
  });

  test("accept and trigger may share a key", () => {
    const { config, messages } = load('keybindings.trigger = "Tab"');
    expect([config.keybindings.trigger, config.keybindings.accept, messages]).toEqual([["tab"], ["tab"], []]);
  });
});

describe("a mistake costs only its key", () => {
  test.each([
    ["[popup]\nmax_visibel = 5", 'popup.max_visibel: unknown key; did you mean "max_visible"?'],
    ["[popup]\ndelay_ms = 5", "popup.delay_ms: belongs under [trigger]"],
    ['[popup]\ninclude = ["x"]', "popup.include: belongs at the top"],
    ['[popup]\nmax_visible = "5"', 'must be a whole number from 1 to 100, not "5"; did you mean 5?'],
    ["[popup]\nmax_visible = 0", "popup.max_visible: must be a whole number from 1 to 100, not 0."],
    ["[popup]\nmax_visible = 1979-05-27", "popup.max_visible: must be a whole number"],
    ['[popup]\nicons = "nerds"', 'did you mean "nerd"?'],
    ["[popup]\nicons = nerd", 'popup.icons: text needs quotes; write icons = "nerd".'],
    ["[popup]\nicons = “nerd”", "popup.icons: has curly quotes"],
    ['[popup]\nicons = "nerd', "popup.icons: is not valid TOML"],
    ["[popup]\nborders = False", "popup.borders: is not valid TOML; write false."],
    ["[popup]\nborders: false", "write borders = false."],
    ["[popup]\n__proto__ = 1", "popup.__proto__: unknown key"],
    ["[popup]\nspinner =", "popup.spinner: has no value"],
    ['[suggest]\ndisabled_commands = "vim"', 'did you mean ["vim"]?'],
    ['[suggest]\ndisabled_commands = [\n  "a"\n  "b",\n]', "suggest.disabled_commands: is not valid TOML"],
    ['[suggest]\ndisabled_commands = ["a",', "suggest.disabled_commands: is not valid TOML"],
    [
      "\n[popups]\nborders = false\nspinner = false",
      "popups: unknown table, so its keys are ignored; did you mean [popup]?",
    ],
    ["\n[popup", "write [popup] on a line of its own"],
    ['[theme]\npreset = "catpuccin"', 'did you mean "catppuccin"?'],
    ['[theme]\npreset = "dark:dark"', "needs one preset for each background"],
    ['[theme]\nselected = "blod"', 'did you mean "bold"?'],
    ['[keybindings]\ndismiss = "ctrl+m"', 'cannot tell "ctrl+m" from "enter"'],
    ['[keybindings]\ndismiss = "tab"', 'keybindings.dismiss: "tab" is also the key of keybindings.accept'],
    ['[keybindings]\ntrigger = "a"', 'the shell would never get "a"'],
    ['[keybindings]\n"\\u001b[2J" = 1', "keybindings.?[2J: unknown key"],
  ])("%j", (content, message) => {
    const { config, messages } = load(`${content}\n[trigger]\ndelay_ms = 7\n`);
    expect(messages).toHaveLength(1);
    expect(messages[0]).toMatch(/^config\.toml:2: /);
    expect(messages[0]).toContain(message);
    expect(config).toEqual({ ...defaultConfig(), trigger: { ...defaultConfig().trigger, delay_ms: 7 } });
  });

  test("a default that comes back may clash in turn", () => {
    const { config, messages } = load('[keybindings]\naccept = "escape"\ndismiss = "enter"');
    expect(config.keybindings).toEqual(defaultConfig().keybindings);
    expect(messages).toHaveLength(2);
  });

  test("a key set twice, and crossed widths", () => {
    const { config, messages } = load("[popup]\nmax_width = 30\nmax_width = 40\nmin_width = 50");
    expect(config.popup).toMatchObject({ min_width: 20, max_width: 40 });
    expect(messages).toEqual([
      expect.stringContaining(":3: popup.max_width: is also set on line 2"),
      expect.stringContaining(":4: popup.min_width"),
    ]);
  });
});

describe("includes", () => {
  test("are read after the file, in order, and watched even when absent", () => {
    const { config, messages, files } = load(
      'include = ["a.toml", "?none.toml"]\npopup.max_visible = 1\npopup.borders = false',
      {
        "a.toml": 'include = ["sub/b.toml"]\npopup.max_visible = 2',
        "sub/b.toml": "popup.max_visible = 3",
      },
    );
    expect([config.popup.max_visible, config.popup.borders, messages]).toEqual([3, false, []]);
    expect(files.map((file) => file.split("/").at(-1))).toEqual([
      "config.toml",
      "a.toml",
      "b.toml",
      "none.toml",
    ]);
  });

  test("a cycle and a missing file are named, and the rest is read", () => {
    const { config, messages } = load('include = ["gone.toml", "a.toml"]', {
      "a.toml": 'include = ["./config.toml"]\npopup.max_visible = 2',
    });
    expect(config.popup.max_visible).toBe(2);
    expect(messages).toEqual([
      expect.stringMatching(/^config.toml:1: include: gone.toml does not exist/),
      expect.stringMatching(/^a.toml:1: include: config.toml .*cycle/),
    ]);
  });
});

test.each([
  ["is a directory", (_, path) => mkdirSync(path)],
  ["is not a regular file", (home, path) => home.run("mkfifo", [path])],
  ["links to a file that is gone", (_, path) => symlinkSync("nowhere", path)],
  ["is over 256 kB", (home) => home.write(`${FOLDER}/config.toml`, "#".repeat(300_000))],
])("something in the file's place that %s", (reason, make) => {
  const home = scratch();
  mkdirSync(join(home.home, FOLDER), { recursive: true });
  make(home, join(home.home, FOLDER, "config.toml"));
  const { config, messages } = load(undefined, {}, home);
  expect([config, messages]).toEqual([defaultConfig(), [expect.stringContaining(`config.toml: ${reason}`)]]);
});
