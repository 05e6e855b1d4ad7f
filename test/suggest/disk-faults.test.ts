// Faults that need a broken file system. The engine runs in this thread, on a mock of one.
import { closeSync, openSync } from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { defaultConfig } from "../../src/config/defaults.ts";
import { localMachine } from "../../src/machine/local.ts";
import { Engine } from "../../src/suggest/engine.ts";
import { scratch } from "../support/scratch.ts";

const disk = vi.hoisted(() => ({ fifo: "", blocked: 0 }));

vi.mock("node:fs/promises", async (original) => {
  const real = await original();
  // Opening a FIFO holds one of Node's file threads, as a dead mount does.
  const readdir = async (path, options) => {
    if (path.includes("/stuck") && ++disk.blocked) await (await real.open(disk.fifo, "r")).close();
    return real.readdir(path, options);
  };
  return { ...real, readdir };
});

function start(home) {
  let onAnswer = (_result) => {};
  const engine = new Engine(
    {
      answer: (_, result) => onAnswer(result),
      log: expect.unreachable,
      enterSpec: () => {},
      trackProcessGroup: () => () => {},
    },
    localMachine(),
  );
  const settings = defaultConfig();
  Object.assign(settings.suggest.providers, { shell: false, man: false, history: false, git: false });
  const state = {
    shell: "bash",
    cwd: home.home,
    env: home.env,
    aliases: [],
    functions: [],
    builtins: [],
    variables: [],
  };
  engine.update(state, settings);
  onTestFinished(() => engine.cancel());
  let id = 0;
  const ask = (before, { first = false } = {}) =>
    new Promise((resolve) => {
      onAnswer = (result) => (first || !result.loading) && resolve(result);
      engine.suggest({ id: id++, line: { before, after: "" } });
    });
  return { engine, ask };
}

test("a folder whose listing blocks costs only itself, however often it is asked for", async () => {
  const home = scratch();
  for (const file of ["stuck/deep/a", "fine/b"]) home.write(file);
  disk.fifo = `${home.root}/fifo`;
  home.run("mkfifo", [disk.fifo]);
  onTestFinished(() => closeSync(openSync(disk.fifo, "r+")));
  const { ask } = start(home);
  for (const line of ["ls stuck/", "ls stuck/d", "ls ./stuck/", "ls stuck/deep/", "ls ~/stuck/"]) {
    expect(await ask(line, { first: true })).toMatchObject({ items: [], loading: true });
    await expect.poll(() => disk.blocked, { timeout: 30_000 }).toBe(1);
    expect((await ask("ls fine/")).items[0].label).toBe("b");
  }
  expect(await ask("ls stuck/")).toMatchObject({ items: [], loading: false });
  expect(disk.blocked).toBe(1);
});
