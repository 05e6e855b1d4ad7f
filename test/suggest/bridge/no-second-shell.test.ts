import { expect, test } from "vitest";
import { MemoryMachine } from "../../support/memory-machine.ts";
import { tab } from "../support.ts";

test("on a machine with no second shell, Tab takes what a spec knows and leaves every guess to the live shell", async () => {
  const machine = new MemoryMachine({ "/home/ada/lantern.txt": "" });
  const shell = tab({ cwd: "/home/ada", env: { HOME: "/home/ada" } }, undefined, { machine });
  shell.prompt({}, { providers: { shell: true } });
  const actionFor = async (line) => (await shell.ask(line)).tab?.single.kind;
  expect([await shell.tab("git chec"), await shell.tab("cat lan")]).toEqual([
    "git checkout ",
    "cat lantern.txt ",
  ]);
  expect([await actionFor("old lan"), await actionFor("git chekout")]).toEqual(["shell", "shell"]);
});
