// What people stored with a release opens whole in every later one.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { countProxies, expectCompletion, openTab, readIfPresent } from "../support/installed.ts";
import { scratch } from "../support/scratch.ts";
import { logOf, writeRc } from "../support/shells.ts";
import { releasedHome } from "./home.ts";

function offered(home, line, ...flags) {
  const { stdout, stderr } = home.ghostline(["complete", "--json", "--shell", "bash", ...flags, "--", line]);
  expect(stderr).toBe("");
  return JSON.parse(stdout).suggestions.map(({ names }) => names[0]);
}

test.each(["zsh", "bash", "fish"])("a %s tab started by the old block and stub has popups", async (shell) => {
  const home = releasedHome();
  writeRc(home, shell);
  home.write(".bashrc", home.files[".bashrc"]);
  const tab = await openTab(home, [shell]);
  expect(await countProxies(tab, shell)).toBe(1);
  await expectCompletion(tab);
  expect(logOf(home)).toBe("");
});

test("installing again knows the old blocks, and leaves the rc files and the config as they are", () => {
  const home = releasedHome();
  const shells = ["zsh", "bash", "fish"].flatMap((name) => ["--shell", name]);
  expect(home.ghostline(["install", ...shells])).toMatchObject({ status: 0, stderr: "" });
  for (const [path, text] of Object.entries(home.files)) {
    if (!path.startsWith(".local/share/")) expect(readIfPresent(home, path), path).toBe(text);
  }
});

test("uninstall follows the old receipt: it restores the old bytes, and removes what was made", () => {
  const home = releasedHome();
  expect(home.ghostline(["uninstall"])).toMatchObject({ status: 0, stderr: "" });
  expect(readIfPresent(home, ".zshenv")).toBe("export EDITOR=vi\n");
  expect(readIfPresent(home, ".bashrc")).toBe("PS1='❯ '\nalias l=ls\n");
  const made = [".profile", ".config/fish/conf.d", ".local/share/ghostline/init.zsh"];
  expect(made.filter((path) => existsSync(join(home.home, path)))).toEqual([]);
});

test("the config that install wrote has no mistake", () => {
  expect(releasedHome().ghostline(["config", "check"])).toMatchObject({ status: 0, stderr: "" });
});

test("custom specs in JSON, TypeScript and JavaScript still pass the check and complete", () => {
  const home = releasedHome();
  home.gitRepository(["topic"]);
  expect(home.ghostline(["spec", "check"])).toMatchObject({ status: 0 });
  for (const command of ["deploy", "kettle", "git"]) {
    expect(offered(home, `${command} example to`)[0]).toBe("topic");
  }
  expect(offered(home, "git chec")).toContain("checkout");
});

test("a trusted folder stays trusted", () => {
  const home = releasedHome();
  for (const folder of ["project", "other"]) {
    home.write(
      `${folder}/.ghostline/specs/own.json`,
      '{ "name": "own", "subcommands": [{ "name": "task" }] }',
    );
  }
  expect(offered(home, "own ta", "--cwd", "project")).toContain("task");
  expect(offered(home, "own ta", "--cwd", "other")).not.toContain("task");
});

test("the ranking still lifts what was used", () => {
  expect(offered(scratch(), "git ch")[0]).toBe("checkout");
  expect(offered(releasedHome(), "git ch")[0]).toBe("cherry-pick");
});
