// Files by any part of their name, from the whole project.
import { symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { MemoryMachine } from "../support/memory-machine.ts";
import { tab } from "./support.ts";

function project(files: Record<string, string> | string[], folder = "") {
  const shell = tab();
  shell.home.write("shop/.git/HEAD");
  const entries = Array.isArray(files) ? files.map((file) => [file, ""]) : Object.entries(files);
  for (const [file, text] of entries) shell.home.write(`shop/${file}`, text);
  shell.prompt({ cwd: `${shell.home.home}/shop${folder}` });
  return shell;
}

const FILES = [
  "src/overlay/paint.ts",
  "src/overlay/row.ts",
  "test/paint.test.ts",
  "docs/my notes/Résumé.md",
  "rowan.txt",
];

test.each([
  ["vim row.ts", "vim src/overlay/row.ts "],
  ["vim overlay/pai", "vim src/overlay/paint.ts "],
  ["vim src/pai", "vim src/overlay/paint.ts "],
  ["vim nt.tes", "vim test/paint.test.ts "],
  ["python3 row.ts", "python3 src/overlay/row.ts "],
  ["unknown-tool row.ts", "unknown-tool src/overlay/row.ts "],
  ["wc < row.ts", "wc < src/overlay/row.ts "],
  ["cat résu", "cat docs/my\\ notes/Résumé.md "],
  ["cd overl", "cd src/overlay/"],
  // What is in this folder wins, and hides the rest.
  ["vim row", "vim rowan.txt "],
  ...["cd pain", "vim ./pain", "vim pai*", "touch pain", "ls > pain", "git commit -m pain", "rm pain"].map(
    (line) => [line, "(shell)"],
  ),
])("%s gives %s", async (line, after) => {
  expect(await project(FILES).tab(line)).toBe(after);
});

test("whole names lead, then starts, then parts, and the matched letters are marked", async () => {
  const shell = project(["a/repaint.c", "a/my-paint.c", "a/painter.c", "a/b/c/paint.c"]);
  const { items } = await shell.ask("cat paint");
  expect(items.map(({ label }) => label)).toEqual([
    "a/b/c/paint.c",
    "a/painter.c",
    "a/my-paint.c",
    "a/repaint.c",
  ]);
  expect(items[3].matches).toEqual([4, 5, 6, 7, 8]);
});

test("from a subfolder, the files under it lead those elsewhere", async () => {
  const shell = project(["paint.md", "web/src/ui/paint.css"], "/web");
  expect(await shell.names("cat pain")).toEqual(["src/ui/paint.css", "../paint.md"]);
});

test("ignore files are honoured as git honours them, and read again at the next prompt", async () => {
  const ignored = [
    "dist/key-1",
    "src/key.log",
    "src/gen/key-2",
    "src/key.tmp",
    "src/key.own",
    "src/key.swp",
    "node_modules/key",
  ];
  const kept = ["src/dist/key-3", "src/keep/key.log", "src/key.ts"];
  const shell = project({
    ".gitignore": "\ufeff/dist\r\n*.log\r\n# key.ts\r\n",
    ".ignore": "*.tmp",
    ".git/info/exclude": "*.own",
    "src/.gitignore": "gen/",
    "src/keep/.gitignore": "!*.log",
    ...Object.fromEntries([...ignored, ...kept].map((file) => [file, ""])),
  });
  shell.home.write(".config/git/ignore", "*.swp");
  const found = async () => (await shell.names("cat key")).filter((name) => name.includes("key")).sort();
  expect(await found()).toEqual(kept);
  shell.home.write("shop/src/.gitignore", "key.ts\ndist");
  shell.home.write("shop/src/keep/key-4");
  shell.prompt();
  expect(await found()).toEqual(["src/gen/key-2", "src/keep/key-4", "src/keep/key.log"]);
});

test.each([
  "[core]\n\texcludesfile = ~/my ignores # mine",
  '[user]\r\nname = x\r\n[core]\r\n  excludesFile="~/my ignores"\r\n',
  "[core]\nexcludesfile = /gone\n[core] excludesfile = ~/my ignores\n# excludesfile = /old",
])("core.excludesFile takes the place of git's default file: %j", async (config) => {
  const shell = project(["src/key.swp", "src/key.bak"]);
  shell.home.write(".config/git/ignore", "*.swp");
  shell.home.write("my ignores", "*.bak");
  shell.home.write(".gitconfig", config);
  expect(await shell.names("cat key")).toEqual(["src/key.swp"]);
});

test("a pattern that makes no sense costs only itself", async () => {
  const odd = ["[", "a[", "[z-a]", "(", "a\\", "\\", "!", "/", "[[:alpha:]", "[\\]", "a{1", "+?", "[a\\"];
  const shell = project({ ".gitignore": `${odd.join("\n")}\n*.log\n`, "src/key.ts": "", "src/key.log": "" });
  expect(await shell.names("cat key")).toEqual(["src/key.ts"]);
});

test("links to folders are not followed", async () => {
  const shell = project(["src/paint.ts"]);
  shell.home.write("outside/paint.md");
  symlinkSync("..", `${shell.home.home}/shop/src/loop`);
  symlinkSync("../outside", `${shell.home.home}/shop/out`);
  expect(await shell.names("cat pain")).toEqual(["src/paint.ts"]);
});

test("another project's files are not offered after a cd", async () => {
  const shell = project(["src/paint.ts"]);
  await shell.ask("cat pain");
  shell.home.write("other/package.json");
  shell.prompt({ cwd: `${shell.home.home}/other` });
  expect((await shell.ask("cat pain", { until: () => true })).items).toEqual([]);
});

test("on another machine the walk is bounded, and takes few round trips", async () => {
  const table = Object.fromEntries(
    Array.from({ length: 400 }, (_, at) => [`/shop/d${1000 + at}/file-${at}.c`, ""]),
  );
  const machine = new MemoryMachine({ ...table, "/shop/.git/": "" });
  const shell = tab({ cwd: "/shop", env: { HOME: "/home/ann" } }, undefined, { machine });
  expect(await shell.top("cat file-7")).toBe("d1007/file-7.c");
  expect(machine.trips).toBeLessThan(40);
  expect(await shell.names("cat file-399")).toEqual([]);
});
