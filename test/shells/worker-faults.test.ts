import { existsSync, mkdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { tab as anyTab } from "../suggest/support.ts";

const tab = () => anyTab({}, undefined, { worker: true });

const DEADLINE = { timeout: 30_000 };
const hasItems = ({ items }) => items.length > 0;
const labels = ({ items }) => items.map(({ label }) => label);

/** `tool` has one static suggestion and this generator. `note PID` in a script records a process. */
function withGenerator(generator, script = "") {
  const shell = tab();
  const file = `${shell.home.root}/pids`;
  shell.home.stub("gen", `note() { echo $1 >>${file}; }\n${script}`);
  shell.spec("tool", `args: { suggestions: ["static"], generators: ${generator} }`);
  const pids = () => (existsSync(file) ? readFileSync(file, "utf8").split("\n").filter(Boolean) : []);
  const alive = () =>
    pids().filter((pid) => /^[^Z\s]/.test(shell.home.run("ps", ["-o", "stat=", "-p", pid]).stdout.trim()));
  return Object.assign(shell, { pids, alive });
}

const withScript = (script) => withGenerator('{ script: ["gen"], splitOn: "\\n" }', script);
const HANG = "trap '' TERM; note $$; sleep 600 & note $!; wait";

describe("a generator that hangs", () => {
  test.each([
    ["the popup closes", (shell) => shell.client.cancel()],
    ["the line moves on", (shell) => shell.ask("git stas")],
    ["the line runs", (shell) => shell.client.ran("tool x")],
    ["the tab closes", (shell) => shell.client.close()],
  ])("leaves static results, and ends with its children when %s", async (_, leave) => {
    const shell = withScript(HANG);
    shell.prompt({}, { generator_timeout_ms: 600_000 });
    expect(await shell.ask("tool ", { until: hasItems })).toMatchObject({
      loading: true,
      items: [{ label: "static" }],
    });
    await expect.poll(shell.alive, DEADLINE).toHaveLength(2);
    expect(labels(await shell.ask("tool s", { until: hasItems }))).toEqual(["static"]);
    await leave(shell);
    await expect.poll(shell.alive, DEADLINE).toEqual([]);
  });

  test("times out, and is explained", async () => {
    const shell = withScript(HANG);
    shell.prompt({}, { generator_timeout_ms: 500 });
    const result = await shell.ask("tool ", { explain: true });
    expect(labels(result)).toEqual(["static"]);
    expect(result.explanation.sources).toMatchObject([
      { commands: ["gen"], error: "timed out after 500 ms" },
    ]);
    await expect.poll(shell.alive, DEADLINE).toEqual([]);
  });

  test("is one of at most four", async () => {
    const shell = withGenerator(
      '[..."abcdefgh"].map((name) => ({ script: ["gen", name] }))',
      "note $$; exec sleep 600",
    );
    shell.prompt({}, { generator_timeout_ms: 600_000 });
    await shell.ask("tool ", { until: hasItems });
    await expect.poll(shell.alive, DEADLINE).toHaveLength(4);
    await shell.ask("git stas");
    await expect.poll(shell.alive, DEADLINE).toEqual([]);
    expect(shell.pids()).toHaveLength(4);
  });
});

test.each(["yes", "yes >&2", "yes | tr -d '\\n'"])("the flood of `%s` is cut", async (flood) => {
  const shell = withScript(`note $$; echo first; ${flood}`);
  shell.prompt({}, { generator_timeout_ms: 600_000 });
  expect(labels(await shell.ask("tool "))).toEqual(["static", "first", ...(flood === "yes" ? ["y"] : [])]);
  await expect.poll(shell.alive, DEADLINE).toEqual([]);
  expect(shell.logs).toEqual([]);
});

test("what a generator forks ends with it", async () => {
  const shell = withScript("for n in 1 2 3; do sleep 600 & note $!; done; echo found");
  expect(labels(await shell.ask("tool "))).toEqual(["static", "found"]);
  expect(shell.pids()).toHaveLength(3);
  await expect.poll(shell.alive, DEADLINE).toEqual([]);
});

test("a daemon that leaves the group and keeps the pipe does not hold the results back", async () => {
  const shell = withScript('node "$HOME/daemon.cjs"; echo found');
  shell.home.write(
    "daemon.cjs",
    `const { pid } = require("child_process").spawn("sleep", ["600"], { detached: true, stdio: "inherit" });
    require("fs").writeFileSync("../pids", String(pid));
    process.exit();`,
  );
  shell.prompt({}, { generator_timeout_ms: 600_000 });
  try {
    expect(labels(await shell.ask("tool "))).toEqual(["static", "found"]);
  } finally {
    for (const pid of shell.pids()) process.kill(Number(pid));
  }
});

describe("a spec that takes the worker down", () => {
  test.each([
    ["loops", "for (;;);"],
    ["loops on promises", "for (;;) await 0;"],
    ["exits", "globalThis.process.exit(3);"],
    ["runs out of memory", "for (const all = []; ; ) all.push(Array(10_000).fill(0.5));"],
    // This aborts the whole process. V8 may refuse an array's length before it runs out of memory, hence the `catch`.
    [
      "doubles an array without end",
      "for (const kept = []; ; ) try { for (let all = [0.5]; ; ) kept.push((all = all.concat(all))); } catch {}",
    ],
  ])("%s: static results show, its children end, and other commands work", async (_, fault) => {
    const start = 'run({ command: "gen", args: [] }); await run({ command: "gen", args: ["wait"] });';
    const script = `[ "$1" ] || { note $$; exec sleep 600; }; until [ -s "$HOME/../pids" ]; do sleep 0.05; done`;
    const shell = withGenerator(`{ custom: async (_, run) => { ${start} ${fault} } }`, script);
    shell.prompt({}, { generator_timeout_ms: 600_000 });
    const results = [];
    await shell.ask("tool ", { until: (result) => results.push(result) && !result.loading });
    expect([results.find(hasItems), results.at(-1)].map(labels)).toEqual([["static"], ["static"]]);
    expect(shell.logs).toEqual([expect.stringContaining("last spec: tool")]);
    await expect.poll(shell.alive, DEADLINE).toEqual([]);
    expect([await shell.top("git stas"), await shell.top("tool s")]).toEqual(["stash", "static"]);
    expect(shell.pids()).toHaveLength(1);
  });

  test("loops in a function that runs on each key", async () => {
    const shell = withGenerator("{ custom: async () => [], getQueryTerm: () => { for (;;); } }");
    expect(await shell.names("tool ")).toEqual(["static"]);
  });

  test("loops as it loads", async () => {
    const shell = tab();
    shell.spec("tool", "description: (() => { for (;;); })()");
    expect(await shell.names("tool ")).not.toContain("static");
    expect(await shell.top("git stas")).toBe("stash");
  });

  test("throws from a timer, and prints", async () => {
    const shell = withGenerator(
      '{ custom: async () => { console.log("x"); setTimeout(() => { throw new Error("late"); }); return ["found"]; } }',
    );
    expect(await shell.names("tool ")).toEqual(["static", "found"]);
    await expect.poll(() => shell.logs, DEADLINE).toEqual([expect.stringContaining("late")]);
    expect(await shell.names("tool f")).toEqual(["found"]);
  });
});

// Node aborts the whole process when a thread is cut off between making a zlib stream and setting it up.
test("a worker that is busy with Node's own code ends between two of its tasks", async () => {
  const work = `const zlib = require("node:zlib"), packed = zlib.deflateRawSync("x");
    setInterval(() => { for (let n = 0; n < 200; n++) zlib.inflateRawSync(packed); });
    globalThis.process.on("exit", () => require("node:fs").writeFileSync(file, "whole"));`;
  for (let round = 0; round < 5; round++) {
    const shell = tab();
    const file = shell.home.write("ended");
    const custom = `async () => { const file = ${JSON.stringify(file)}; ${work} return ["found"]; }`;
    shell.spec("tool", `args: { generators: { custom: ${custom} } }`);
    expect(await shell.names("tool ")).toEqual(["found"]);
    await shell.client.close();
    expect(readFileSync(file, "utf8")).toBe("whole");
  }
});

test("a worker that loops is still ended when the tab closes", async () => {
  const loop =
    'require("node:fs").writeFileSync(context.currentWorkingDirectory + "/looping", ""); for (;;);';
  const shell = withGenerator(`{ custom: async (_words, _run, context) => { ${loop} } }`);
  void shell.ask("tool ");
  await expect.poll(() => existsSync(`${shell.home.home}/looping`), DEADLINE).toBe(true);
  await expect(shell.client.close()).resolves.toBeUndefined();
});

test("in a deleted directory, specs and absolute paths still complete", async () => {
  const shell = withScript("echo found");
  const cwd = `${shell.home.home}/gone`;
  mkdirSync(cwd);
  shell.home.write("gone/stale");
  shell.prompt({ cwd });
  expect(await shell.names("cat s")).toEqual(["stale"]);
  rmSync(cwd, { recursive: true });
  shell.prompt();
  expect(await shell.names("cat s")).toEqual([]);
  expect([await shell.top("git stas"), await shell.top("cat ~/.conf"), await shell.top("tool ")]).toEqual([
    "stash",
    ".config/",
    "static",
  ]);
  expect(await shell.names("npm run b")).toEqual([]);
  expect(shell.logs).toEqual([]);
});

// root can write to a read-only directory, so these stand in for one, and for a full disk.
test.each([
  ["a file", (home) => home.write(".local/state")],
  ["a dead link", (home) => symlinkSync("/nonexistent/state", `${home.write(".local/x").slice(0, -1)}state`)],
])("with %s for a state directory, this tab's lines still count", async (_, spoil) => {
  const shell = tab();
  spoil(shell.home);
  for (let times = 0; times < 3; times++) shell.client.ran("git reflog");
  shell.prompt();
  expect(await shell.top("git re")).toBe("reflog");
  expect(shell.logs).toEqual([]);
});

test("a FIFO in the place of a file that is read blocks nothing", async () => {
  const shell = tab();
  shell.home.write(".ssh/x");
  shell.home.run("mkfifo", [".bash_history", "Makefile", "package.json", ".ssh/config"]);
  shell.prompt();
  for (const line of ["make zz", "npm run zz", "ssh zz"]) expect(await shell.names(line)).toEqual([]);
  expect(shell.logs).toEqual([]);
});

test("an idle worker has no timer", async () => {
  const shell = withGenerator(
    `{ custom: async () => ["timers:" + (globalThis.timers ?? []).filter((timer) => !timer._destroyed).length] }`,
  );
  const track =
    "const { setTimeout: start } = globalThis; globalThis.timers = []; globalThis.setTimeout = (...args) => (timers.push(start(...args)), timers.at(-1))";
  shell.spec("track", `args: { generators: { custom: async () => { ${track}; return []; } } }`);
  shell.home.gitRepository(["topic"]);
  for (const line of ["track ", "gi", "git checkout ", "cat ", "ssh "]) await shell.ask(line);
  // The one that is left is this generator's own timeout.
  expect(await shell.names("tool t")).toEqual(["timers:1"]);
});
