import { symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { isTrusted, writeTrusted } from "../../src/machine/trust.ts";
import { scratch } from "../support/scratch.ts";

test("trust --list shows each machine's directories", () => {
  const home = scratch();
  const list = (...more) => home.ghostline(["trust", "--list", ...more]);
  expect(list()).toMatchObject({ status: 0, stdout: "", stderr: "No directory is trusted.\n" });
  home.write("shop/x");
  home.ghostline(["trust", "shop"]);
  home.ghostline(["trust", "--host", "docker:web", "/srv/a\x1bpp"]);
  expect(list().stdout).toMatch(new RegExp(`^${home.home}/shop\\ndocker:web:/srv/a[^\x1b]+pp\\n$`));
  expect(list("--host", "docker:web").stdout).toMatch(/^docker:web:.*\n$/);
  expect([list("shop").status, list("--remove").status]).not.toContain(0);
});

test("a trusted folder that has become a link gives no trust to its target", () => {
  const home = scratch();
  home.write("clone/x");
  writeTrusted(home.env, [`${home.home}/shop`]);
  symlinkSync("clone", `${home.home}/shop`);
  expect(isTrusted(`${home.home}/clone`, home.env)).toBe(false);
});
