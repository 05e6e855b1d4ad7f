// Each setting is changed under a tab that is open, and must show in what that tab does next.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { SETTINGS } from "../../src/config/schema.ts";
import { readIfPresent } from "../support/installed.ts";
import { ROOT, scratch } from "../support/scratch.ts";
import { PROMPT, run, startShell } from "../support/shells.ts";
import { sleep } from "../support/terminal.ts";

const CONFIG = ".config/ghostline/config.toml";
const FRUIT = "apple apricot banana cherry date elder fig grape kiwi lemon mango olive".split(" ");
const generated = (...script) => ({ args: { generators: { script, splitOn: "\n" } } });
const SPECS = {
  eat: { subcommands: FRUIT.map((name) => ({ name, description: `A ripe ${name}` })) },
  slow: { ...generated("slow-list"), subcommands: [{ name: "static" }] },
  online: { ...generated("curl", "https://example.invalid"), subcommands: [{ name: "static" }] },
};

async function openShell(options = {}) {
  const home = scratch();
  for (const [name, spec] of Object.entries(SPECS)) {
    home.write(`.config/ghostline/specs/${name}.json`, JSON.stringify({ name, ...spec }));
  }
  home.stub("eat", 'echo "ate $*"');
  home.stub("slow-list", "while [ ! -e ~/go ]; do sleep 0.05; done; echo late");
  home.stub("curl", "echo fetched");
  home.stub("rare", "");
  home.write("notes.txt");
  home.write("man/man1/rare.1", ".TH RARE 1\n.SH OPTIONS\n.TP\n\\fB\\-\\-manual\\fR\nFrom the page\n");
  home.write("functions/_native", "#compdef native\ncompadd from-zsh\n");
  home.write(".zsh_history", "eat alone\neat again\neat all\n");
  home.gitRepository(["topic"]);
  home.env.MANPATH = join(home.home, "man");
  const tab = await startShell("zsh", { home, rc: "fpath+=(~/functions)", columns: 100, ...options });

  return Object.assign(tab, {
    /** A tab looks at the file four times a second at most. */
    async configure(text) {
      home.write(CONFIG, text);
      await sleep(300);
    },
    async retype(line) {
      tab.key("ctrl+u");
      await tab.waitFor(() => tab.beforeCursor === PROMPT && !tab.rows[tab.cursor.row + 1]);
      tab.type(line);
      await tab.waitForLine(line);
    },
    async offers(line, text) {
      await this.retype(line);
      await tab.waitForPopup(text);
    },
    /** Nothing marks the end of a search that finds nothing, so this gives it far longer than it takes. */
    async lacks(line, text) {
      await this.retype(line);
      await sleep(600);
      expect(tab.popup).not.toMatch(text);
    },
    /** The first cell of this text below the line. */
    cell(text) {
      const row = tab.rows.findIndex((content, index) => index > tab.cursor.row && content.includes(text));
      const { active } = tab.emulator.buffer;
      return active.getLine(active.baseY + row)?.getCell(tab.rows[row]?.indexOf(text));
    },
  });
}

const width = (tab) => tab.popup.split("\n")[0].trim().length;
const afterTyping = (line, check) => async (tab) => {
  await tab.retype(line);
  await tab.waitFor(() => check(tab));
};
/** After `command` has run, `line` has no such row, as it has by default. */
const lacksAfter = (command, line, row) => async (tab) => {
  for (const check of [tab.lacks, tab.offers]) {
    await tab.retype(command);
    tab.key("enter");
    await tab.waitFor(() => tab.beforeCursor === PROMPT);
    await check.call(tab, line, row);
    await tab.configure("");
  }
};
const coloured = (text, line = "eat ") => afterTyping(line, (tab) => tab.cell(text)?.getFgColor() === 99);
const pressing = (keys, check) => async (tab) => {
  await tab.offers("eat ap", "apricot");
  for (const key of keys) {
    const before = tab.bytes.length;
    tab.type(key);
    await tab.waitFor(() => tab.bytes.length > before);
  }
  await tab.waitFor(() => check(tab));
};
const [DOWN, CTRL_G] = ["\x1b[B", "\x07"];

/** The value, and what shows that it holds. */
const EFFECTS = {
  "trigger.auto_trigger": [
    "false",
    async (tab) => {
      await tab.lacks("eat ", /apple/);
      tab.key("ctrl+/");
      await tab.waitForPopup("apple");
    },
  ],
  "trigger.delay_ms": [
    "10000",
    async (tab) => {
      await tab.lacks("ea", /eat/);
      await tab.offers("eat ", "apple");
    },
  ],
  "trigger.auto_chars": [
    '["t"]\ntrigger.delay_ms = 10000',
    async (tab) => {
      await tab.lacks("eat ", /apple/);
      await tab.offers("cat not", "notes.txt");
    },
  ],
  "popup.max_visible": ["2", afterTyping("eat ", (tab) => tab.popup.match(/[›↺] /g)?.length === 2)],
  "popup.min_width": ["60", afterTyping("eat ", (tab) => width(tab) === 60)],
  "popup.max_width": ["21", afterTyping("eat ", (tab) => width(tab) === 21)],
  "popup.borders": ["false", afterTyping("eat ", (tab) => /^[ ▌]+› apple/m.test(tab.screenshot()))],
  "popup.spinner": [
    "false",
    async (tab) => {
      await tab.lacks("slow ", /[⠀-⣿]/);
      await tab.waitForPopup("static");
      await tab.configure("");
      await tab.offers("slow s", /[⠀-⣿]/);
    },
  ],
  "popup.icons": ['"none"', (tab) => tab.offers("eat ", /│.apple/)],
  "popup.full_height": [
    "true",
    async (tab) => {
      await tab.retype("");
      await run(tab, "seq 40");
      await tab.offers("eat ", /╭.*fig.*╯/s);
    },
  ],
  "popup.grey_text": [
    "false",
    async (tab) => {
      await tab.offers("eat alo", "alone");
      expect(tab.rows[tab.cursor.row]).toBe(`${PROMPT}eat alo`);
    },
  ],
  "keybindings.accept": [
    '"ctrl+g"',
    pressing([DOWN, CTRL_G], (tab) => tab.beforeCursor.endsWith("eat apple ")),
  ],
  "keybindings.accept_and_enter": [
    '"ctrl+g"',
    pressing([DOWN, CTRL_G], (tab) => tab.rows.includes("ate apple")),
  ],
  "keybindings.dismiss": [
    '"ctrl+t"',
    pressing(["\x14"], (tab) => !tab.popup && tab.beforeCursor.endsWith("eat ap")),
  ],
  "keybindings.navigate_down": ['"ctrl+g"', pressing([CTRL_G], (tab) => tab.popup.includes(" 1/"))],
  "keybindings.navigate_up": ['"ctrl+g"', pressing([DOWN, DOWN, CTRL_G], (tab) => tab.popup.includes(" 1/"))],
  "keybindings.search": ['"ctrl+g"', pressing([CTRL_G], (tab) => tab.screenshot().includes("Search: "))],
  "keybindings.trigger": [
    '"tab"\ntrigger.auto_trigger = false',
    async (tab) => {
      await tab.lacks("eat ap", /apple/);
      tab.key("tab");
      await tab.waitForPopup("apricot");
      tab.key("down", "tab");
      await tab.waitForLine("eat apple ");
    },
  ],
  "theme.preset": ['"catppuccin"', afterTyping("eat ", (tab) => tab.cell("apple")?.isFgPalette())],
  "theme.selected": ['"bg:99"', pressing([DOWN], (tab) => tab.cell("apple")?.getBgColor() === 99)],
  "theme.marked": ['"bg:99"', afterTyping("eat app", (tab) => tab.cell("apple")?.getBgColor() === 99)],
  "theme.description": ['"fg:99"', coloured("A ripe")],
  "theme.match_highlight": ['"fg:99"', coloured("apple", "eat ap")],
  "theme.item_text": ['"fg:99"', coloured("banana")],
  "theme.scrollbar": ['"fg:99"', coloured("┃")],
  "theme.border": ['"fg:99"', coloured("╭")],
  "theme.grey_text": [
    '"fg:99"',
    afterTyping("eat alo", (tab) => {
      const { active } = tab.emulator.buffer;
      return (
        active
          .getLine(active.baseY + active.cursorY)
          .getCell(active.cursorX)
          .getFgColor() === 99
      );
    }),
  ],
  "suggest.tab": ['"cycle"', pressing(["\t"], (tab) => tab.beforeCursor.endsWith("eat apple"))],
  "suggest.max_results": ["4", afterTyping("eat ", (tab) => tab.popup.match(/[›↺] /g)?.length === 4)],
  // One word and one whole line.
  "suggest.providers.fixes": ["false", lacksAfter("cat ntoes.txt", "ca", /cat notes\.txt/)],
  "suggest.providers.output": ["false", lacksAfter("expr 48200 + 13", "echo 482", /48213/)],
  "suggest.providers.next_steps": [
    "false\nsuggest.max_history_results = 0",
    lacksAfter("mkdir -p zoo/pen", "cd ", /zoo\/pen/),
  ],
  "suggest.max_history_results": ["1", afterTyping("eat a", (tab) => tab.popup.match(/↺/g)?.length === 2)],
  "suggest.generator_timeout_ms": [
    "1",
    async (tab) => {
      await tab.lacks("slow ", /[⠀-⣿]/);
      tab.home.write("go");
      await sleep(300);
      expect(tab.popup).toMatch(/^(?![\s\S]*late)[\s\S]*static/);
    },
  ],
  "suggest.network": ["true", (tab) => tab.offers("online ", "fetched")],
  "paths.spec_dirs": [
    '["~/more"]',
    (tab) => {
      tab.home.write("more/extra.json", '{ "name": "extra", "subcommands": [{ "name": "found" }] }');
      return tab.offers("extra ", "found");
    },
  ],
};

/** The value, and a line with what it offers only until then. */
const REMOVALS = {
  "suggest.disabled_commands": ['["eat"]', "eat ", /./],
  "suggest.providers.commands": ["false", "slow-l", /slow-list/],
  "suggest.providers.filesystem": ["false", "cat no", /notes\.txt/],
  "suggest.providers.specs": ["false", "eat ", /apple/],
  "suggest.providers.git": ["false", "git switch to", /topic/],
  "suggest.providers.history": ["false", "eat al", /↺ alone/],
  "suggest.providers.shell": ["false", "native fr", /from-zsh/],
  "suggest.providers.man": ["false", "rare --ma", /--manual/],
};

/** Settings whose effect needs more than this file's tab, with the test that shows it. */
const ELSEWHERE = {
  "suggest.providers.help": "test/specs/learn.test.ts",
  "popup.force_grey_text": "test/popup/screen.test.ts",
  "keybindings.take_grey_text": "test/popup/screen.test.ts",
  "keybindings.take_grey_word": "test/popup/screen.test.ts",
  "tint.enabled": "test/shells/tint.test.ts",
  "remote.skip_hosts": "test/remote/stepping-aside.test.ts",
};

test("every setting has a case", () => {
  expect(Object.keys({ ...EFFECTS, ...REMOVALS, ...ELSEWHERE }).sort()).toEqual([...SETTINGS.keys()].sort());
});

test.each(Object.entries(EFFECTS))("%s", async (key, [value, check]) => {
  const tab = await openShell();
  await tab.offers("eat b", "banana");
  await tab.configure(`${key} = ${value}\n`);
  await check(tab);
});

test.each(Object.entries(REMOVALS))("%s", async (key, [value, line, offer]) => {
  const tab = await openShell();
  await tab.offers(line, offer);
  await tab.configure(`${key} = ${value}\n`);
  await tab.lacks(line, offer);
  await tab.configure("");
  await tab.offers(line, offer);
});

test("a change to an included file applies, even one that was absent", async () => {
  const tab = await openShell({ config: 'include = ["?local.toml"]' });
  await tab.offers("eat ", /│.› apple/);
  tab.home.write(".config/ghostline/local.toml", 'popup.icons = "none"');
  await sleep(300);
  await tab.offers("eat ", /│.apple/);
});

test.each([
  ["rgb:ffff/ffff/ffff", 0x22272e],
  ["rgb:1111/1111/1111", 0xcdd6f4],
])("on the background %s, its own preset is used", async (background, color) => {
  const config = 'theme.preset = "dark:catppuccin,light:light"';
  const tab = await openShell({ config, background, env: { COLORTERM: "truecolor" } });
  await afterTyping("eat ", () => tab.cell("apple")?.getFgColor() === color)(tab);
  expect(tab.beforeCursor).toBe(`${PROMPT}eat `);
});

test("a mistake is told once, and costs only its key", async () => {
  const tab = await openShell({ columns: 200 });
  await tab.configure('[keybindings]\ndismiss = "ctrl+m"\n[popup]\nicons = "none"\n');
  await run(tab, "echo one >>ran");
  await tab.offers("eat ", /│.apple/);
  await tab.retype("");
  await run(tab, "echo two >>ran");
  expect(readIfPresent(tab.home, "ran")).toBe("one\ntwo\n");
  expect(tab.rows.filter((row) => row.startsWith("ghostline:"))).toEqual([
    expect.stringMatching(/config\.toml:2: keybindings\.dismiss: .*enter/i),
  ]);
});

test("a Ghost Complete config gives popups and no message", async () => {
  const tab = await openShell({
    config: readFileSync(join(ROOT, "test/samples/ghost-complete.toml"), "utf8"),
  });
  expect(tab.screenshot()).toBe(PROMPT.trim());
  await afterTyping("eat ", () => tab.cell("apple"))(tab);
});
