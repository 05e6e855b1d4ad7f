import { readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { copyPackage, install, installFromCopy, plainHome, readIfPresent } from "../support/installed.ts";
import { GHOSTLINE, scratch } from "../support/scratch.ts";
import { NEWER_SHELLS, openTerminal, RC_FILES, SHELLS, startShell, writeRc } from "../support/shells.ts";

const CONFIG = ".config/ghostline/config.toml";

/** Hides the other shells behind versions that are too old to try, which saves their trials. */
function onlyWith(home, ...shells) {
  for (const other of [...SHELLS, ...NEWER_SHELLS].filter((name) => !shells.includes(name)))
    home.stub(other, "echo 0.1");
  return home;
}

function doctor(home, env = {}, launcher = GHOSTLINE) {
  const { stdout, status, stderr } = home.run(launcher, ["doctor", "--json"], {
    env: { ...home.env, ...env },
  });
  expect(stderr).toBe("");
  const { checks, ok } = JSON.parse(stdout);
  expect(status).toBe(ok ? 0 : 1);
  for (const check of checks) expect(Boolean(check.fix), check.id).toBe(check.status !== "ok");
  const failures = checks.filter((check) => check.status === "failure").map(({ id }) => id);
  return { stdout, failures, check: (id) => checks.find((check) => check.id === id) };
}

function installedAlone(shell, rc = "") {
  const home = onlyWith(plainHome(shell, rc), shell);
  install(home, shell);
  return home;
}

test("after install, a popup comes in every shell, and the trial runs nothing", () => {
  const home = onlyWith(plainHome("bash"), ...SHELLS);
  for (const shell of SHELLS) {
    writeRc(home, shell);
    install(home, shell);
  }
  const { failures, check } = doctor(home);
  expect(failures).toEqual([]);
  for (const shell of SHELLS) {
    expect(["rc", "popup", "keys"].map((name) => check(`${shell}.${name}`).status)).toEqual([
      "ok",
      "ok",
      "ok",
    ]);
  }
  const histories = readdirSync(home.home, { recursive: true }).filter((path) => path.endsWith("_history"));
  expect(histories.map((path) => readIfPresent(home, path)).join("")).not.toContain("ghostline");
});

describe.each(SHELLS)("%s", (shell) => {
  test("before install, it is tried through the ghostline command", () => {
    const { failures, check } = doctor(onlyWith(plainHome(shell), shell));
    expect(failures).toEqual([]);
    expect(check(`${shell}.rc`)).toMatchObject({
      status: "warning",
      fix: expect.stringContaining("install"),
    });
    expect(check(`${shell}.popup`).status).toBe("ok");
  });

  test("what vi mode binds the trigger key to is not the person's own", () => {
    const rc = { zsh: "bindkey -v", bash: "set -o vi", fish: "fish_vi_key_bindings" }[shell];
    const home = installedAlone(shell, rc);
    // Spares the trial.
    home.write(CONFIG, "suggest.providers.specs = false");
    expect(doctor(home).check(`${shell}.keys`).status).toBe("ok");
  });

  test("a binding that the trigger key hides is named", () => {
    const binding = {
      zsh: "bindkey '^_' kill-line",
      bash: `bind '"\\C-_": kill-line'`,
      fish: "bind \\x1f kill-line",
    }[shell];
    expect(doctor(installedAlone(shell, binding)).check(`${shell}.keys`).message).toMatch(
      /ctrl\+\/.*never runs/,
    );
  });
});

test.each([
  'trigger.auto_trigger = false\nkeybindings.trigger = "ctrl+space"',
  'trigger.auto_trigger = false\nkeybindings.trigger = "tab"',
  'trigger.delay_ms = 700\ntrigger.auto_chars = []\npopup.borders = false\npopup.icons = "nerd"',
])("the trial follows the settings %j", (config) => {
  const home = installedAlone("zsh");
  home.write(CONFIG, config);
  expect(doctor(home).check("zsh.popup").status).toBe("ok");
});

test("a package whose engine is broken fails the trial", () => {
  const home = onlyWith(plainHome("zsh"), "zsh");
  writeFileSync(join(installFromCopy(home, "zsh"), "dist/worker.cjs"), "throw new Error('broken')");
  const { check } = doctor(home);
  expect(check("zsh.popup")).toMatchObject({
    status: "failure",
    message: expect.stringMatching(/^no popup/),
  });
  expect(check("log").status).toBe("warning");
});

test("a block that points at a broken copy fails the trial, and the fix is to install", () => {
  const home = onlyWith(plainHome("zsh"), "zsh");
  writeFileSync(join(installFromCopy(home, "zsh"), "dist/main.cjs"), "process.exit(1)");
  const { check } = doctor(home);
  expect(check("zsh.rc").message).toContain("another copy");
  expect(check("zsh.popup")).toMatchObject({
    status: "failure",
    fix: expect.stringContaining("ghostline install"),
  });
});

test("a broken native module is named", () => {
  const home = onlyWith(scratch(), "zsh");
  const launcher = copyPackage(join(home.root, "package"));
  rmSync(join(home.root, "package/dist/native"), { recursive: true });
  expect(doctor(home, {}, launcher).failures).toEqual(["node"]);
});

test("nothing is typed into a question that an rc file asks", () => {
  const home = installedAlone("zsh", "read -k1 'answer?Update? '; echo $answer >~/answered");
  expect(doctor(home).check("zsh.popup").message).toContain("no prompt");
  expect(readIfPresent(home, "answered").trim()).toBe("");
});

test("a login file that ends the shell is found", () => {
  const home = installedAlone("zsh");
  home.write(".zprofile", "exit\n");
  expect(doctor(home).check("zsh.popup").message).toMatch(/as a login shell ended before/);
});

test("a block that is damaged, or is not first, and a rival are named", () => {
  const home = installedAlone("bash");
  home.write(".bashrc", `export A=1\n${readIfPresent(home, ".bashrc")}. ~/.inshellisense/bash/init.sh\n`);
  const { check } = doctor(home);
  expect(check("bash.rc").message).toContain("run twice");
  expect(check("bash.rivals").message).toContain("inshellisense");
  home.write(".bashrc", readIfPresent(home, ".bashrc").replace("# <<< ghostline <<<\n", ""));
  expect(doctor(home).check("bash.rc")).toMatchObject({
    status: "failure",
    message: expect.stringMatching(/line 2/),
  });
});

test.each([{ TERM: "dumb" }, { GHOSTLINE_DISABLE: "1" }])("%j is given as the reason", (env) => {
  expect(doctor(onlyWith(scratch()), env).check("terminal").message).toContain(Object.keys(env)[0]);
});

test("the config, a custom spec and the log are reported, and the JSON quotes nothing private", () => {
  const home = onlyWith(scratch());
  home.write(CONFIG, "[popup]\nmax_visibel = 3\n");
  home.write(".config/ghostline/specs/bad.js", "throw new Error('spec-secret');");
  home.write(".local/state/ghostline/ghostline.log", `${new Date().toISOString()} [1] log-secret\n`);
  home.write(RC_FILES.zsh, "export TOKEN=rc-secret\n");
  const { stdout, failures, check } = doctor(home, { TOKEN: "env-secret" });
  expect(failures).toEqual(["config", "specs"]);
  expect(check("config")).toMatchObject({
    message: expect.stringContaining("config.toml:2: popup.max_visibel"),
    fix: expect.stringContaining('"max_visible"'),
  });
  expect(check("specs").message).toContain("bad.js");
  expect(check("log").message).toMatch(/^1 fault/);
  expect(stdout).not.toMatch(/secret/);
  expect(stdout).not.toContain(home.home);
  expect(home.ghostline(["doctor"]).stdout).toMatch(/spec-secret[\s\S]*log-secret/);
});

test("the log is found when an rc file has moved XDG_STATE_HOME since the tab began", () => {
  const home = onlyWith(scratch());
  home.write(".local/state/ghostline/ghostline.log", `${new Date().toISOString()} [1] a fault\n`);
  const { check } = doctor(home, { XDG_STATE_HOME: join(home.home, "state") });
  expect(check("log").message).toMatch(/^1 fault .* in ~\/\.local\/state/);
});

test("it tells a tab under ghostline from one that is not", async () => {
  const home = onlyWith(scratch(), "zsh");
  const inside = await startShell("zsh", { home, rows: 50 });
  inside.type(`${GHOSTLINE} doctor\r`);
  await inside.waitForText(/ok +tab[\s\S]*ok +zsh\.popup[\s\S]*warnings?\./);
  await openTerminal(home, [GHOSTLINE, "doctor"], { rows: 50 }).waitForText(/warn +tab[\s\S]*warnings?\./);
});

test("an rc file cannot write to the doctor's own terminal", async () => {
  const home = installedAlone("zsh", "echo intruder 2>/dev/null >/dev/tty");
  const screen = openTerminal(home, [GHOSTLINE, "doctor"], { rows: 50 });
  await screen.waitForExit();
  expect(screen.screenshot()).toMatch(/ok +zsh\.keys/);
  expect(screen.screenshot()).not.toContain("intruder");
});
