import { mkdirSync, readFileSync, rmSync, symlinkSync, utimesSync } from "node:fs";
import { setImmediate as nextTurn } from "node:timers/promises";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { Background } from "../../src/proxy/background.ts";
import { COLOUR_COUNT, solidColour, tintOver, toLab } from "../../src/tint/palette.ts";
import { TintedScreen } from "../../src/tint/screen.ts";
import { enterWorktree, nextColour, readTints, tintFile } from "../../src/tint/store.ts";
import { findWorktree } from "../../src/tint/worktree.ts";
import { scratch } from "../support/scratch.ts";

const rgb = (hex) => [...Buffer.from(hex.slice(1), "hex")].map((byte) => byte / 255);
const distance = (a, b) => Math.hypot(...toLab(rgb(a)).map((value, at) => value - toLab(rgb(b))[at]));
const ALL = [...Array(COLOUR_COUNT).keys()];

/** As WCAG defines it. */
function contrast(...colours) {
  const [dark, light] = colours
    .map((hex) =>
      rgb(hex).map((value) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4)),
    )
    .map(([red, green, blue]) => 0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05)
    .sort((a, b) => a - b);
  return light / dark;
}

test.each([
  ["black", "#000000", "#bbbbbb"],
  ["white", "#ffffff", "#333333"],
  ["VS Code", "#1e1e1e", "#cccccc"],
  ["Dracula", "#282a36", "#f8f8f2"],
  ["Ubuntu", "#300a24", "#ffffff"],
  ["Solarized dark", "#002b36", "#93a1a1"],
  ["Solarized light", "#fdf6e3", "#073642"],
])(
  "on %s, 24 tints differ from each other and from no tint, and text stays readable",
  (_, background, text) => {
    const colours = [background, ...ALL.map((colour) => tintOver(rgb(background), colour))];
    const gaps = colours.flatMap((a, at) => colours.slice(at + 1).map((b) => distance(a, b)));
    expect(colours).toHaveLength(25);
    expect(Math.min(...gaps)).toBeGreaterThan(0.015);
    expect(Math.min(...colours.map((colour) => contrast(colour, text)))).toBeGreaterThan(4.5);
  },
);

test("white is readable on each title bar", () => {
  expect(Math.min(...ALL.map((colour) => contrast(solidColour(colour), "#ffffff")))).toBeGreaterThan(4.5);
});

test("a worktree is found from below and through a link, and a submodule belongs to the one around it", () => {
  const scratched = scratch();
  const { home } = scratched;
  const write = (path, text?) => scratched.write(path, text);
  write("main/.git/HEAD");
  write("main/lib/.git", "gitdir: ../.git/modules/lib\n");
  write("main/trees/fix/.git", `gitdir: ${home}/main/.git/worktrees/fix\r\n`);
  write("main/odd/.git/config");
  symlinkSync("main/trees/fix", `${home}/link`);
  expect(
    ["main/lib", "main/odd", "link", "gone", "."].map((path) => findWorktree(`${home}/${path}`)),
  ).toEqual([`${home}/main`, `${home}/main`, `${home}/main/trees/fix`, undefined, undefined]);
});

describe("the store", () => {
  /** No process has this id, so it stands for a tab that has been closed. */
  const CLOSED = 2 ** 30;

  function setUp(count) {
    const home = scratch();
    const paths = Array.from({ length: count }, (_, at) => home.write(`w${at}/.git/HEAD`).slice(0, -10));
    return { home, paths, file: tintFile(home.env) };
  }

  test("the 25th takes the colour of a deleted worktree, and the 26th that of the oldest with no tab", async () => {
    const { paths, file } = setUp(26);
    const colours = [];
    for (const path of paths.slice(0, 24))
      colours.push(await enterWorktree(file, path, colours.length === 0 ? process.pid : CLOSED));
    expect(colours).toEqual(ALL);
    rmSync(paths[7], { recursive: true });
    expect(await enterWorktree(file, paths[24], CLOSED)).toBe(7);
    expect(await enterWorktree(file, paths[25], CLOSED)).toBe(1);
    expect(await enterWorktree(file, paths[5], CLOSED)).toBe(5);
    expect(await nextColour(file, paths[5])).not.toBe(5);
    const stored = readTints(file).map(({ colour }) => colour);
    expect(new Set(stored).size).toBe(stored.length);
  });

  test("next passes over the colours in use, and comes round again", async () => {
    const { paths, file } = setUp(2);
    for (const path of paths) await enterWorktree(file, path);
    const seen = [];
    for (const _ of ALL.slice(1)) seen.push(await nextColour(file, paths[0]));
    expect(seen).toEqual([...ALL.slice(2), 0]);
  });

  test("a lock is waited for, until it is too old to be a live one's", async () => {
    const { paths, file } = setUp(1);
    mkdirSync(`${file}.lock`, { recursive: true });
    const entered = enterWorktree(file, paths[0]);
    expect(readTints(file)).toEqual([]);
    utimesSync(`${file}.lock`, 1, 1);
    expect(await entered).toBe(0);
  });

  test.each(['{ "version": 2, "worktrees": [] }', '{ "version": 1, "worktrees": [null] }', "{ cut"])(
    "%s is refused by name, and kept",
    async (text) => {
      const { home, paths, file } = setUp(1);
      home.write(".local/state/ghostline/tints.json", text);
      await expect(enterWorktree(file, paths[0])).rejects.toThrow(`cannot read ${file}`);
      expect(readFileSync(file, "utf8")).toBe(text);
    },
  );
});

describe("the screen", () => {
  const BLUE = tintOver([1, 1, 1], 0).replace(/#(..)(..)(..)/, "11;rgb:$1/$2/$3");

  /** `sent` gives the bodies of the sequences that were written since it was last called. */
  function setUp() {
    let written = "";
    const answers = [];
    const background = new Background({ ask: (_, onAnswer) => answers.push(onAnswer) > 0 }, {});
    const screen = new TintedScreen(background, (text) => {
      written += text;
    });
    const sent = async () => {
      await nextTurn();
      const bodies = written.split("\x07").map((sequence) => sequence.slice(2));
      written = "";
      return bodies.slice(0, -1);
    };
    const show = (colour) => {
      screen.show(colour);
      return sent();
    };
    const answer = (colour) => {
      answers.shift()(colour);
      return sent();
    };
    return { screen, background, sent, show, answer, output: (text) => screen.output(Buffer.from(text)) };
  }

  async function tinted() {
    const parts = setUp();
    expect([await parts.show(0), await parts.answer("rgb:ffff/ffff/ffff")]).toEqual([[], [BLUE]]);
    return parts;
  }

  test("only a change is sent, and the real background is not lost", async () => {
    const { show, background } = await tinted();
    expect([await show(0), background.covered, background.color]).toEqual([[], true, [1, 1, 1]]);
    expect([await show(undefined), await show(undefined)]).toEqual([["11;rgb:ff/ff/ff", "111"], []]);
  });

  test("a write waits for the end of the shell's sequence or character", async () => {
    const { show, sent, output } = await tinted();
    output("\x1b]0;a tit");
    expect(await show(undefined)).toEqual([]);
    output(Buffer.from("le\x07❯").subarray(0, -1));
    expect(await sent()).toEqual([]);
    output(Buffer.from("❯").subarray(-1));
    expect(await sent()).toContain("111");
  });

  test.each(["\x1b]111\x07", "\x1bc"])(
    "it comes back after a program's %j, wherever that is cut",
    async (reset) => {
      for (let cut = 0; cut < reset.length; cut++) {
        const { show, output } = await tinted();
        output(`a${reset.slice(0, cut)}`);
        output(reset.slice(cut));
        expect(await show(0)).toEqual([BLUE]);
      }
    },
  );

  test("a theme script's background is blended with, and put back", async () => {
    const { show, answer, output } = await tinted();
    output("\x1b]11;#000000\x1b\\");
    await show(0);
    expect(await answer("rgb:00/00/00")).toEqual([
      tintOver([0, 0, 0], 0).replace(/#(..)(..)(..)/, "11;rgb:$1/$2/$3"),
    ]);
    expect(await show(undefined)).toEqual(["11;#000000"]);
  });

  test("a program that puts the tint back does not make it the real background", async () => {
    const { show, output } = await tinted();
    output(`\x1b]11;#000000\x07text\x1b]${BLUE.replace(/(?<=[:/])../g, "$&$&")}\x07`);
    expect([await show(0), await show(undefined)]).toEqual([[], ["11;rgb:ff/ff/ff", "111"]]);
  });

  test("with no answer the text's colour is set too, until a late one comes", async () => {
    vi.useFakeTimers({ toFake: ["setTimeout"] });
    onTestFinished(() => void vi.useRealTimers());
    const { show, sent, answer } = setUp();
    await show(0);
    vi.advanceTimersByTime(500);
    expect(await sent()).toEqual(["10;rgb:dd/dd/dd", expect.stringMatching(/^11;rgb:/)]);
    expect(await answer("rgb:ff/ff/ff")).toEqual(["110", BLUE]);
  });
});
