import { execFileSync } from "node:child_process";
import { mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { localMachine } from "../../../src/machine/local.ts";
import { ManPages } from "../../../src/specs/man/index.ts";
import { scratch } from "../../support/scratch.ts";

const page = (option, text = "Does it") => `.TH TOOL 1\n.SH OPTIONS\n.TP\n.B ${option}\n${text}\n`;

function setUp(env = (home) => ({ MANPATH: join(home.home, "man") })) {
  const home = scratch();
  const pages = new ManPages(localMachine());
  const options = async (...path) => (await pages.spec(path, { ...home.env, ...env(home) }))?.options ?? [];
  const names = async (...path) => (await options(...path)).flatMap(({ name }) => name);
  return { home, options, names };
}

test.each([
  ["plain", "man1/tool.1", (text) => text],
  ["gzip", "man1/tool.1.gz", gzipSync],
  ["bzip2", "man1/tool.1.bz2", (input) => execFileSync("bzip2", { input })],
  ["section 8", "man8/tool.8", (text) => text],
  ["a distribution's ending", "man1/tool.1ssl", (text) => text],
  ["CRLF and a BOM", "man1/tool.1", (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`],
  ["CR", "man1/tool.1", (text) => text.replaceAll("\n", "\r")],
  ["Latin-1", "man1/tool.1", (text) => Buffer.from(text, "latin1")],
])("reads a page: %s", async (_, file, encode) => {
  const { home, options } = setUp();
  home.write(`man/${file}`, encode(page("--tea", "At the café")));
  expect(await options("tool")).toEqual([{ name: ["--tea"], description: "At the café" }]);
});

test("a subcommand has its own page, and an alias page leads to the real one", async () => {
  const { home, names } = setUp();
  home.write("man/man1/tool-log.1.gz", gzipSync(page("--graph")));
  home.write("man/man1/tl.1", ".so man1/tool-log.1\n");
  expect([await names("tool", "log"), await names("tl"), await names("tool")]).toEqual([
    ["--graph"],
    ["--graph"],
    [],
  ]);
});

test("MANPATH is searched in order, and an empty entry stands for the folders beside PATH", async () => {
  const { home, names } = setUp(({ home }) => ({ MANPATH: `${home}/a::${home}/b`, PATH: `${home}/opt/bin` }));
  for (const [root, tools] of Object.entries({ a: "x", "opt/share/man": "xy", b: "xyz" })) {
    for (const tool of tools) home.write(`${root}/man1/gl-${tool}.1`, page(`-${root[0]}`));
  }
  expect([await names("gl-x"), await names("gl-y"), await names("gl-z")]).toEqual([["-a"], ["-o"], ["-b"]]);
});

test("a page is read once, until it is installed, changed or removed", async () => {
  const { home, options, names } = setUp();
  home.write("man/man1/other.1");
  expect(await names("tool")).toEqual([]);
  const file = home.write("man/man1/tool.1", page("--old"));
  expect(await names("tool")).toEqual(["--old"]);
  expect(await options("tool")).toBe(await options("tool"));
  home.write("man/man1/tool.1", page("--newer"));
  expect(await names("tool")).toEqual(["--newer"]);
  rmSync(file);
  expect(await names("tool")).toEqual([]);
});

test("typed text never names a file outside the man folders", async () => {
  const { home, names } = setUp();
  home.write("man/man1/other.1");
  home.write("secret.1", page("--secret"));
  expect(await names("../../secret")).toEqual([]);
});

test("a damaged, endless or huge page gives no options", async () => {
  const { home, names } = setUp();
  home.write("man/man1/cut.1.gz", gzipSync(page("-a")).subarray(0, 20));
  home.write("man/man1/wrong.1.bz2", page("-a"));
  home.write("man/man1/cycle.1", ".so man1/cycle.1\n");
  home.write("man/man1/huge.1.gz", gzipSync(page("-a", "x\n".repeat(3e6))));
  mkdirSync(join(home.home, "man/man1/folder.1"));
  execFileSync("mkfifo", [join(home.home, "man/man1/pipe.1")]);
  for (const tool of ["cut", "wrong", "cycle", "huge", "folder", "pipe"])
    expect(await names(tool), tool).toEqual([]);
});
