import { appendFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { HistoryFile } from "../../src/history/file.ts";
import { localMachine } from "../../src/machine/local.ts";
import { scratch } from "../support/scratch.ts";
import { eventually } from "../support/terminal.ts";

/** A long history on a host that answers a read of the whole file only when `release` is called. */
async function longHistory() {
  const filler = Array.from({ length: 9000 }, (_, at) => `filler ${at}\n`).join("");
  const path = scratch().write(".bash_history", `echo oldest\n${filler}echo newest\n`);
  const local = localMachine();
  let release: () => void;
  const released = new Promise<void>((resolve) => {
    release = resolve;
  });
  const read = async (file, options) => {
    const contents = await local.read(file, options);
    if (!options?.maxBytes) await released;
    return contents;
  };
  const file = new HistoryFile(path, "bash", { ...local, host: "box", read });
  await file.refresh();
  const finish = async () => {
    release();
    await eventually(() => !file.backfill);
  };
  return { path, file, finish, echoes: () => [...file.lines.holding("echo")] };
}

test("a host's newest lines come first, and the older ones join what was added meanwhile", async () => {
  const { path, file, finish, echoes } = await longHistory();
  expect(echoes()).toEqual(["echo newest"]);
  appendFileSync(path, "echo added\n");
  await file.refresh();
  await finish();
  expect(echoes()).toEqual(["echo added", "echo newest", "echo oldest"]);
});

test("older lines that were deleted while on their way do not come back", async () => {
  const { path, file, finish, echoes } = await longHistory();
  writeFileSync(path, "echo only\n");
  await file.refresh();
  await finish();
  expect(echoes()).toEqual(["echo only"]);
});
