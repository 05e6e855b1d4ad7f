// The engine on a machine that is only a table: nothing that it offers may come from this one.
import { expect, test } from "vitest";
import { MemoryMachine } from "../support/memory-machine.ts";
import { tab } from "./support.ts";

function elsewhere() {
  const machine = new MemoryMachine({
    "/opt/tools/zebra": () => "",
    "/opt/tools/zebra.txt": "not a program",
    "/opt/tools/make": () => "",
    "/home/ann/.ssh/config": "Host lighthouse\n",
    "/home/ann/shop/Makefile": "release:\n\ttrue\n",
    "/home/ann/shop/report-1.txt": "",
    "/home/ann/shop/report-2.txt": "",
    "/home/ann/shop/run.sh": () => "",
    "/home/ann/shop/src/overlay/paint.ts": "",
    "/home/ann/shop/node_modules/.bin/vitest": () => "",
  });
  const state = { cwd: "/home/ann/shop", env: { HOME: "/home/ann", PATH: "/opt/tools:/usr/bin:/bin" } };
  return { machine, shell: tab(state, undefined, { machine }) };
}

test.each([
  ["zeb", ["zebra"]],
  ["./r", ["run.sh"]],
  ["cat rep", ["report-1.txt", "report-2.txt"]],
  ["cd ~/sh", ["shop/"]],
  ["cat /b", []],
  ["npx vites", ["vitest"]],
  ["make rel", ["release"]],
  ["ssh lig", ["lighthouse"]],
])("%s offers %j", async (line, names) => {
  const { shell, machine } = elsewhere();
  expect(await shell.names(line)).toEqual(names);
  expect([shell.logs, machine.ran]).toEqual([[], []]);
});

test("a folder costs one round trip", async () => {
  const { shell, machine } = elsewhere();
  await shell.ask("cat ");
  const before = machine.trips;
  await shell.ask("cat src/");
  expect(machine.trips - before).toBe(1);
});
