// The local machine, and the table in memory that stands in for it in other tests, give the same answers.
import { symlinkSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { expandPattern, findProgram, findUpwards, readText } from "../../src/machine/files.ts";
import { localMachine } from "../../src/machine/local.ts";
import { MemoryMachine } from "../support/memory-machine.ts";
import { scratch } from "../support/scratch.ts";

const FILES = { "a/notes": "one\ntwo\n", "a/.hidden": "", "a/Wide": Buffer.from("\ufeffé\r\n", "utf16le") };
const { signal } = new AbortController();

function local() {
  const home = scratch();
  for (const [path, text] of Object.entries(FILES)) home.write(path, text);
  home.write("a/tool", '#!/bin/sh\necho "$1"; exit 3', 0o755);
  home.write("a/sub/deep");
  symlinkSync("a/sub", `${home.home}/link`);
  return { machine: localMachine(), root: home.home, home };
}

function memory() {
  const machine = new MemoryMachine({
    ...Object.fromEntries(Object.entries(FILES).map(([path, text]) => [`/root/${path}`, text])),
    "/root/a/tool": ({ argv }) => ({ stdout: `${argv[1]}\n`, status: 3 }),
    "/root/a/sub/deep": "",
    "/root/link": { link: "a/sub" },
  });
  return { machine, root: "/root" };
}

describe.each([local, memory])("$name", (open) => {
  test("lists a folder, or only its programs", async () => {
    const { machine, root } = open();
    expect((await machine.list(`${root}/a`)).names).toEqual(["notes", "sub/", "tool", "Wide", ".hidden"]);
    expect((await machine.list(`${root}/a`, { programs: true })).names).toEqual(["tool"]);
    await expect(machine.list(`${root}/gone`)).rejects.toThrow();
  });

  test("follows links, and has nothing to say of a missing path", async () => {
    const { machine, root } = open();
    const paths = ["link", "link/../tool", "gone"].map((path) => `${root}/${path}`);
    expect(await machine.stat(paths)).toMatchObject([
      { kind: "folder", executable: false },
      { kind: "file", executable: true },
      undefined,
    ]);
    expect(await machine.realPaths(paths)).toEqual([`${root}/a/sub`, `${root}/a/tool`, undefined]);
  });

  test("reads from an offset, or only the end", async () => {
    const { machine, root } = open();
    const part = async (options) => {
      const { start, bytes } = await machine.read(`${root}/a/notes`, options);
      return [start, bytes.toString()];
    };
    expect([await part({ from: 4 }), await part({ maxBytes: 2 }), await part({ from: 99 })]).toEqual([
      [4, "two\n"],
      [6, "o\n"],
      [8, ""],
    ]);
    expect([await machine.read(`${root}/a`), await readText(machine, `${root}/a/Wide`)]).toEqual([
      undefined,
      "é\n",
    ]);
  });

  test("finds files and programs, and runs one with its arguments as text", async () => {
    const { machine, root } = open();
    const PATH = `.:${root}/gone:${root}/a`;
    expect(await findUpwards(machine, `${root}/a/sub`, ["notes"])).toMatchObject({ directory: `${root}/a` });
    expect(await expandPattern(machine, `${root}/a/*/d??p`)).toEqual([`${root}/a/sub/deep`]);
    expect([await findProgram(machine, "tool", PATH), await findProgram(machine, "notes", PATH)]).toEqual([
      `${root}/a/tool`,
      undefined,
    ]);
    const run = (...argv) => machine.run({ argv, cwd: root, env: { PATH } }, signal);
    expect(await run("tool", "$(a) b")).toEqual({ stdout: "$(a) b\n", stderr: "", status: 3 });
    await expect(run("gone")).rejects.toThrow("ENOENT");
  });
});

test("a command with no folder gets an empty one, which is gone afterwards", async () => {
  const { machine, home } = local();
  const { stdout } = await machine.run(
    { argv: ["sh", "-c", "ls -A; touch litter; pwd"], env: home.env },
    signal,
  );
  expect(stdout).toMatch(/^\S+\/empty-\w+\n$/);
  expect(await machine.stat([stdout.trim()])).toEqual([undefined]);
});
