// What people stored with a release opens whole in every later one.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { furnish, logIn, logOut, offers } from "../remote/support.ts";
import { countProxies, expectCompletion, openTab, readIfPresent } from "../support/installed.ts";
import { scratch } from "../support/scratch.ts";
import { describeNewerShells, logOf, RC_FILES, run, startShell, writeRc } from "../support/shells.ts";
import { startHost } from "../support/sshd.ts";
import { releasedHome, usedHome } from "./home.ts";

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

describeNewerShells((shell) => {
  test("a tab started by the old block and stub has popups", async () => {
    const home = usedHome();
    writeRc(home, shell);
    home.write(RC_FILES.elvish, home.files[RC_FILES.elvish]);
    await expectCompletion(await openTab(home, [shell]));
    expect(logOf(home)).toBe("");
  });
});

test("uninstall takes the old blocks of nushell and elvish out", () => {
  const home = usedHome();
  expect(home.ghostline(["uninstall"])).toMatchObject({ status: 0, stderr: "" });
  const backups = Object.keys(home.files).filter((path) => path.includes("/backups/"));
  expect([".config/nushell/env.nu", RC_FILES.elvish].map((path) => readIfPresent(home, path))).toEqual(
    backups.map((path) => home.files[path]),
  );
});

test("each worktree keeps its tint", async () => {
  const home = usedHome();
  const tab = await startShell("bash", { home, background: "rgb:ffff/ffff/ffff" });
  await run(tab, "cd ~/fix");
  await tab.waitFor(() => tab.bytes.includes("\x1b]11;rgb:ea/e0/ff"));
  expect(home.ghostline(["tint"]).stdout).toMatch(/#2b568b +blue +~\/shop\n +#5e4784 +violet +~\/fix\n/);
  home.ghostline(["tint", "editor"], { cwd: join(home.home, "fix") });
  expect(readIfPresent(home, "fix/.vscode/settings.json")).toBe(home.files["fix/.vscode/settings.json"]);
});

test("learnt help, a learnt spec and a project's spec still complete", () => {
  const home = usedHome();
  expect(offered(home, "jj --bot")).toContain("--bottle");
  expect(offered(home, "jj --force so")).toContain("soft");
  expect(offered(home, "teapot --old")).toContain("--older");
  expect(offered(home, "own exa", "--cwd", "project")).toContain("example");
  expect(home.ghostline(["spec", "check"], { cwd: join(home.home, "project") }).status).toBe(0);
});

test("a host keeps its ranking and its trusted folders, apart from this machine's", async () => {
  const home = scratch();
  const host = await startHost(home);
  furnish(host, "bash");
  usedHome({ home, host });
  const tab = await logIn(home);
  expect(/check\w+|cherry[\w-]*/.exec(await offers(tab, "git ch", "cherry-pick"))[0]).toBe("cherry-pick");
  await logOut(tab);
  expect(offered(home, "git ch")[0]).toBe("checkout");

  const distrust = (...args) => home.ghostline(["trust", "--remove", ...args]).stdout;
  expect(distrust("--host", "docker:web", `${host.home}/app`)).not.toMatch(/no longer/i);
  expect(distrust("--host", "box", `${host.home}/app`)).toMatch(/no longer/i);
  expect(distrust("--host", "docker:web", "/app")).toMatch(/no longer/i);
  expect(distrust("project")).toMatch(/no longer/i);
});

test("a host that was unfit still gets the plain command, and the doctor says why", async () => {
  const home = scratch();
  const unfit = await startHost(home);
  furnish(unfit, "bash");
  usedHome({ home, unfit });
  const tab = await logIn(home);
  await run(tab, 'echo "token=${_GHOSTLINE_TOKEN-none}"');
  expect(tab.rows).toContain("token=none");
  await logOut(tab);
  // With no shell on PATH, the doctor starts none.
  const env = { HOME: home.home, PATH: home.bin, _GHOSTLINE_NODE: process.execPath };
  const { checks } = JSON.parse(home.ghostline(["doctor", "--json"], { env }).stdout);
  expect(checks.find(({ id }) => id === "remote").message).toMatch(
    new RegExp(`@127.0.0.1:${unfit.port} .*its shell is /usr/bin/sh`),
  );
});
