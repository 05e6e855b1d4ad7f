// Corners of Fig's format and of Ghost Complete's, as a person's own specs use them.
import { expect, onTestFinished, test, vi } from "vitest";
import { tab } from "../suggest/support.ts";
import { MemoryMachine } from "../support/memory-machine.ts";

const NEEDS_JS = { requires_js: true, js_source: "process.exit()" };

test("the built-in spec fills the holes in a converted one, and the rest of that stays", async () => {
  const shell = tab();
  shell.home.write(".ssh/config", "Host bastion");
  shell.home.write("package.json", '{ "scripts": { "dev": "" } }');
  shell.home.write("compose.yaml", "services: { api: {} }");
  const hole = { generators: [NEEDS_JS] };
  shell.spec("ssh", {
    args: { generators: [NEEDS_JS, { script: ["echo", "own"] }] },
    options: [{ name: "-J", args: hole }],
  });
  shell.spec("pnpm", {
    subcommands: [
      { name: "run", args: hole },
      { name: "mine", args: hole },
    ],
  });
  shell.spec("docker", { subcommands: [{ name: "compose", subcommands: [{ name: "logs", args: hole }] }] });
  expect(await shell.names("ssh ")).toEqual(expect.arrayContaining(["bastion", "own"]));
  expect(await shell.top("ssh -J ")).toBe("bastion");
  expect(await shell.names("pnpm run ")).toEqual(["dev"]);
  expect(await shell.names("pnpm mine ")).toEqual([]);
  expect((await shell.names("pnpm ")).sort()).toEqual(["mine", "run"]);
  expect(await shell.names("docker compose logs ")).toEqual(["api"]);
});

test("a suggestion with only a label is kept", async () => {
  const shell = tab();
  shell.spec("tool", {
    args: { suggestions: [{ displayName: "Last week", insertValue: "7d" }, { displayName: "today" }] },
  });
  expect([await shell.accept("tool La"), await shell.accept("tool to")]).toEqual(["tool 7d ", "tool today "]);
});

test("additional suggestions are offered after an argument too", async () => {
  const shell = tab();
  shell.spec("tool", { args: { isVariadic: true }, additionalSuggestions: ["extra"] });
  expect(await shell.names("tool a ")).toEqual(["extra"]);
});

test("a loaded spec's directives join those above it", async () => {
  const shell = tab();
  const loadSpec = {
    name: "sub",
    parserDirectives: { optionArgSeparators: ":" },
    args: {},
    options: [{ name: "--mode", args: { suggestions: ["fast"] } }],
  };
  shell.spec("tool", {
    parserDirectives: { optionsMustPrecedeArguments: true },
    subcommands: [{ name: "sub", loadSpec }],
  });
  expect(await shell.names("tool sub --mode:")).toEqual(["fast"]);
  expect(await shell.names("tool sub a --")).toEqual([]);
});

test("a script's own timeout outlasts the setting", async () => {
  const machine = new MemoryMachine({ "/work/": "" });
  const shell = tab({ cwd: "/work", env: { PATH: "/bin" } }, undefined, { machine });
  machine.ownEnvironment = () => shell.home.env;
  machine.set("/bin/slow", async () => {
    await vi.advanceTimersByTimeAsync(9000);
    return "late";
  });
  shell.spec("tool", { args: { generators: { script: { command: "slow", timeout: 20_000 } } } });
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "Date"] });
  onTestFinished(() => void vi.useRealTimers());
  expect(await shell.names("tool ")).toEqual(["late"]);
});
