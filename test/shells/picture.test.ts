import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, scratch } from "../support/scratch.ts";

test("scripts/screenshot.mjs draws a fix, the running popup and the grey text", () => {
  const box = scratch();
  const picture = join(box.home, "popup.svg");
  const result = box.run(process.execPath, [join(ROOT, "scripts/screenshot.mjs"), picture]);
  expect(result).toMatchObject({ status: 0, stderr: "" });
  expect(readFileSync(picture, "utf8").replace(/<[^>]*>/g, "")).toMatch(
    /❯gitstauts.*❯gitstatus.*❯gitcommit-am.*checkout.*Switchbranches/s,
  );
});
