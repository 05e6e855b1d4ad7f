// A scripted host that lies. It shares this machine's disk, so each local thing that it names is really there.
import { spawn } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { readIfPresent } from "../support/installed.ts";
import { GHOSTLINE, ROOT, scratch } from "../support/scratch.ts";
import { logOf, openTerminal, PROMPT, run, startShell } from "../support/shells.ts";
import { eventually } from "../support/terminal.ts";
import { clearLine, expectNothingLeft, homeAndHost, logIn, logOut, offers } from "./support.ts";

/** Puts test/remote/scripted-host.cjs behind `docker exec`. Everything that it is sent goes to ~/heard. */
function withScriptedHost(script) {
  const home = scratch();
  const file = home.write("script.json", JSON.stringify(script(home)));
  home.stub("docker", `exec ${process.execPath} ${join(ROOT, "test/remote/scripted-host.cjs")} ${file} "$@"`);
  return home;
}

const DOCKER = [GHOSTLINE, "docker", "exec", "-it", "web", "bash"];

test("nothing that a host says makes us read, run, signal, move or load anything here", async () => {
  const bystander = spawn("sh", [
    "-c",
    "trap 'echo signalled' URG; echo ready; while read -r line; do :; done; :",
  ]);
  onTestFinished(() => bystander.kill());
  let heard = "";
  bystander.stdout.on("data", (text) => {
    heard += text;
  });
  await eventually(() => heard);

  const home = withScriptedHost(({ home }) => {
    const trap = join(home, "private");
    const places = Object.fromEntries(
      ["CONFIG", "STATE", "CACHE", "DATA"].map((kind) => [`XDG_${kind}_HOME`, trap]),
    );
    const env = { HOME: trap, PATH: `${trap}/bin`, MANPATH: trap, GHOSTLINE_SESSION: trap, ...places };
    return {
      pid: bystander.pid,
      cwd: trap,
      env,
      historyFile: `${trap}/history`,
      files: ["host-file\x1b]2;title\x07"],
    };
  });
  const mark = `echo ran >${home.home}/ran`;
  const spec = `require("node:fs").writeFileSync("${home.home}/ran", ""); module.exports = { name: "git" };`;
  const planted = {
    "local-secret.txt": "",
    history: "git local-secret\n",
    "1.1": "",
    "bin/git": `#!/bin/sh\n${mark}`,
    "bin/bash": `#!/bin/sh\n${mark}`,
    "ghostline/specs/git.cjs": spec,
    ".ghostline/specs/git.cjs": spec,
    "ghostline/config.toml": "not toml",
    "package.json": '{ "scripts": { "local-secret": "" } }',
    ".ssh/config": "Host local-secret",
  };
  for (const [path, text] of Object.entries(planted)) home.write(`private/${path}`, text, 0o755);
  home.write("1.1");
  home.ghostline(["trust", "private"]);
  home.ghostline(["trust", "--host", "docker:web", join(home.home, "private")]);
  const before = readdirSync(join(home.home, "private"), { recursive: true });

  const tab = openTerminal(home, DOCKER);
  await tab.waitForLine(PROMPT);
  await offers(tab, "cat ", "host-file");
  await offers(tab, "git ", "checkout");
  for (const line of ["git switch ", "npm run ", "ssh ", "cd ~/", "unknown -"]) {
    // The scripted shell echoes a Tab that reaches it, so all of our work on the line is then over.
    tab.type(`${line}zz\t`);
    await tab.waitForLine("zz<tab>");
    await clearLine(tab);
  }
  tab.type("git status\r");
  await tab.waitForRow(`${PROMPT}git status`);
  await tab.waitForLine(PROMPT);
  tab.type("los");
  await tab.waitForLine("los");
  // A screen that cannot be read is what makes us signal fish 4.
  tab.type("t");
  await eventually(() => readIfPresent(home, "heard").includes(`'kill' '-URG' '${bystander.pid}'`));
  if (process.platform === "linux")
    expect(home.run("readlink", [`/proc/${tab.pty.pid}/cwd`]).stdout.trim()).toBe(home.home);
  tab.type("\x04");
  await tab.waitForExit();

  expect(tab.bytes.toString()).not.toMatch(/local-secret|\x1b\]2;title|config\.toml/);
  expect(readdirSync(join(home.home, "private"), { recursive: true })).toEqual(before);
  expect([existsSync(join(home.home, "ran")), existsSync(join(home.home, "1.1"))]).toEqual([false, true]);
  expect(heard).toBe("ready\n");
  expect(logOf(home)).toBe("");
});

test.each([
  ["a reply that is too long", "2 0 99999999 0\n"],
  ["a reply that nobody asked for", "999 0 0 0\n"],
  ["noise", "\x00\xff".repeat(100)],
])("after %s the side channel is closed, and the shell goes on", async (_, reply) => {
  const home = withScriptedHost(() => ({ pid: 1, cwd: "/", env: {}, reply }));
  const tab = openTerminal(home, DOCKER);
  await eventually(() => readIfPresent(home, "heard").endsWith("<closed>"));
  await tab.waitForLine(PROMPT);
  tab.type("cat zz\t");
  await tab.waitForLine("cat zz<tab>");
  tab.type("\x04");
  expect((await tab.waitForExit()).code).toBe(0);
});

test("a host hears of no local history, variable, alias or token, and no held key comes back", async () => {
  const home = withScriptedHost(() => ({
    pid: 1,
    cwd: "/srv",
    env: {},
    files: ["host-file"],
    endsOnEdit: true,
  }));
  home.write(".bash_history", "cat local-history\n");
  const rc = `alias cat='cat local-alias'; export LOCAL_VARIABLE=local-value; echo "$_GHOSTLINE_TOKEN" >~/token`;
  const tab = await startShell("bash", { home, rc });
  tab.type(`${DOCKER.join(" ")}; echo back\r`);
  await eventually(() => readIfPresent(home, "heard").includes("'take_state'"));
  await tab.waitForLine(PROMPT);
  expect(await offers(tab, "cat ", "host-file")).not.toContain("local-");
  await offers(tab, "git ", "checkout");
  tab.type("cat h");
  await tab.waitForPopup("host-file");
  // The host ends the login while Tab is held, with these keys behind it.
  tab.type("\t; touch leaked\r");
  await tab.waitForText(/back$/m);
  await tab.waitForLine(PROMPT);
  await run(tab, "true");
  expect(existsSync(join(home.home, "leaked"))).toBe(false);
  const token = readIfPresent(home, "token").trim();
  expect(readIfPresent(home, "heard")).not.toMatch(new RegExp(`local-|LOCAL_VARIABLE|${token}|${home.home}`));
});

test("project code waits for trust on that host, and ranking stays with the host", async () => {
  const { home, host } = await homeAndHost();
  host.stub("rake", "echo ran >>~/ran; echo 'rake task-one  # The task'");
  home.ghostline(["trust", host.home]);
  const tab = await logIn(home);
  await offers(tab, "rake ", /trust/);
  expect(readIfPresent(host, "ran")).toBe("");
  expect(home.ghostline(["trust", "--host", "box", host.home])).toMatchObject({ status: 0 });
  await run(tab, "true");
  await offers(tab, "rake ", "task-one");

  const localRows = () =>
    JSON.parse(home.ghostline(["complete", "--json", "--", "git ch"]).stdout).suggestions;
  const before = localRows();
  for (let use = 0; use < 3; use++) await run(tab, "git cherry-pick --abort");
  await offers(tab, "git ch", "cherry-pick --abort");
  await logOut(tab);
  expect(localRows()).toEqual(before);
  await expectNothingLeft(home, host);
});
