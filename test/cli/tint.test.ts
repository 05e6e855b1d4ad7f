import { execFile } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { promisify } from "node:util";
import { parse } from "jsonc-parser";
import { expect, test } from "vitest";
import { GHOSTLINE, scratch } from "../support/scratch.ts";

function setUp() {
  const home = scratch();
  home.write("shop/.git/HEAD");
  const cwd = `${home.home}/shop`;
  return {
    home,
    file: `${cwd}/.vscode/settings.json`,
    tint: (...args) => home.ghostline(["tint", ...args], { cwd }),
  };
}

test("tint lists the worktrees, says when tints are off, and writes nothing in the project", () => {
  const { home, tint, file } = setUp();
  expect(tint().stdout).toMatch(/^No worktree .*\nTints are off.*~\/.config\/ghostline\/config.toml\n$/);
  home.write(".config/ghostline/config.toml", "[tint]\nenabled = true");
  expect(tint().stdout).toMatch(/^\* #\w{6} {2}blue +~\/shop\n$/);
  expect(tint("next").stdout).toContain("green");
  expect(existsSync(file)).toBe(false);
  const outside = home.ghostline(["tint", "next"]);
  expect([outside.status, outside.stderr]).toEqual([1, "ghostline: this folder is not in a git worktree\n"]);
});

test("processes that enter at once get different colours", async () => {
  const home = scratch();
  home.write(".config/ghostline/config.toml", "[tint]\nenabled = true");
  const folders = [...Array(6).keys()].map((at) => home.write(`w${at}/.git/HEAD`).slice(0, -10));
  await Promise.all(folders.map((cwd) => promisify(execFile)(GHOSTLINE, ["tint"], { cwd, env: home.env })));
  expect(new Set(home.ghostline(["tint"]).stdout.match(/#\w{6}/g)).size).toBe(6);
});

test.each([
  "",
  "// only a comment",
  '\ufeff{\r\n\t// why\r\n\t"a": [1,  2], // one\r\n}\r\n',
  '{\n  "workbench.colorCustomizations": {\n    "titleBar.activeBackground": "#000", /* old */\n    "badge.background": "#123" // mine\n  }\n}\n',
])("tint editor keeps the rest of %j", (text) => {
  const { home, tint, file } = setUp();
  home.write("shop/.vscode/settings.json", text);
  tint("editor");
  const merged = readFileSync(file, "utf8");
  const colour = /#\w{6}/.exec(tint().stdout)[0];
  expect(parse(merged.replace("\ufeff", ""))["workbench.colorCustomizations"]).toMatchObject({
    "titleBar.activeBackground": colour,
    "titleBar.inactiveBackground": colour,
    "titleBar.activeForeground": "#ffffff",
  });
  for (const line of text.replace('"#000"', `"${colour}"`).split(/(?<=\n)/)) expect(merged).toContain(line);
});

test.each(['{ "a": }', "[]", '{ "workbench.colorCustomizations": 1 }'])(
  "tint editor leaves %s alone",
  (text) => {
    const { home, tint, file } = setUp();
    home.write("shop/.vscode/settings.json", text);
    const { status, stderr } = tint("editor");
    expect([status, stderr, readFileSync(file, "utf8")]).toEqual([1, expect.stringContaining(file), text]);
  },
);
