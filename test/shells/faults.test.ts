import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { copyPackage, expectCompletion, readIfPresent } from "../support/installed.ts";
import { family, survivors } from "../support/processes.ts";
import { scratch } from "../support/scratch.ts";
import {
  ANY_SHELL,
  describeIn,
  logOf,
  openTerminal,
  PROMPT,
  run,
  SHELLS,
  startShell,
  writeRc,
} from "../support/shells.ts";
import { eventually, sleep } from "../support/terminal.ts";

const writeSpec = (home, source: string) =>
  home.write(".config/ghostline/specs/tool.js", `export default ${source}`);

/** Starts a copy of the package in which one bundle has been changed. */
async function startDamaged(bundle: string, change: (source: string) => string) {
  const home = scratch();
  const launcher = copyPackage(join(home.root, "package"));
  const file = join(home.root, "package/dist", bundle);
  writeFileSync(file, change(readFileSync(file, "utf8")));
  writeRc(home, "zsh");
  const terminal = openTerminal(home, [launcher, "--shell", "zsh"]);
  await terminal.waitForLine(PROMPT);
  return Object.assign(terminal, { home });
}

describeIn(SHELLS, (shell) => {
  test("the popup is back after yes and Ctrl-C", ANY_SHELL, async () => {
    const terminal = await startShell(shell);
    terminal.rendering = false;
    terminal.type("yes\r");
    await sleep(500);
    await terminal.waitFor(() => terminal.bytes.includes("y\r\ny\r\n"));
    terminal.rendering = true;
    terminal.key("ctrl+c");
    await terminal.waitFor(() => terminal.bytes.includes("133;D"));
    await terminal.waitForLine(PROMPT);
    await expectCompletion(terminal);
  });

  test("the popup is back after an unfinished sequence, and an endless one", ANY_SHELL, async () => {
    const terminal = await startShell(shell);
    terminal.home.write("endless", `\x1b]52;${"A".repeat(2_000_000)}`);
    for (const command of ["printf '\\33[1;'", "printf '\\33]770'", "cat endless"]) {
      await run(terminal, command);
      await expectCompletion(terminal);
    }
    expect(terminal.bytes.includes(readFileSync(join(terminal.home.home, "endless")))).toBe(true);
  });

  test("the popup is back after a storm of resizes with it open", async () => {
    const terminal = await startShell(shell);
    terminal.type("git ch");
    await terminal.waitForPopup();
    for (let step = 0; step < 150; step++) {
      terminal.resize(20 + ((step * 37) % 90), 4 + ((step * 11) % 30));
      await sleep(step % 3);
    }
    terminal.resize(80, 24);
    await run(
      terminal,
      "\x15while test \"$(stty size)\" != '24 80'; ".concat(
        shell === "fish" ? "end; clear" : "do :; done; clear",
      ),
    );
    await expectCompletion(terminal);
    expect(logOf(terminal.home)).toBe("");
  });

  test("the popup is back after a limit on file size that the shell's state exceeds", async () => {
    const terminal = await startShell(shell, { config: "[suggest.providers]\nhistory = false\n" });
    await run(terminal, "ulimit -S -f 1");
    await run(terminal, "sh -c 'head -c 9000 /dev/zero >big; echo status $?'");
    expect(terminal.rows).toContain("status 153");
    expect(terminal.screenshot()).not.toMatch(/ghostline|write/);
    await run(terminal, "ulimit -S -f unlimited");
    await expectCompletion(terminal);
  });

  test("the popup is back after its directory, and the session's, are deleted", async () => {
    const terminal = await startShell(shell);
    await run(terminal, 'mkdir gone; cd gone; rm -r ../gone "$GHOSTLINE_SESSION"');
    // That prompt had nowhere to write its state.
    await run(terminal, "true");
    await expectCompletion(terminal);
  });
});

test("a hanging generator delays no key, and ends with the tab", async () => {
  const home = scratch();
  home.stub("hang", "echo $$ >hanging; exec sleep 600");
  writeSpec(home, `{ name: "tool", args: { suggestions: ["static"], generators: { script: ["hang"] } } }`);
  const terminal = await startShell("zsh", { home, config: "[suggest]\ngenerator_timeout_ms = 60000\n" });
  terminal.type("tool s");
  await terminal.waitForPopup("static");
  await terminal.waitFor(() => readIfPresent(home, "hanging"));
  terminal.type("t\tnext");
  await terminal.waitForLine("tool static next");
  terminal.type("\x15tool ");
  await terminal.waitForPopup(/[⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏]/);
  const pids = family(terminal.pty.pid);
  await terminal.close();
  await eventually(() => survivors(pids).length === 0);
});

test("a late result never moves the selection", async () => {
  const home = scratch();
  home.stub("slow", "while [ ! -e go ]; do sleep 0.02; done");
  const generators = `{ script: ["slow"], postProcess: () => [{ name: "late", priority: 100 }] }`;
  writeSpec(home, `{ name: "tool", args: { suggestions: ["one", "two"], generators: ${generators} } }`);
  const terminal = await startShell("bash", { home, config: "[suggest]\ngenerator_timeout_ms = 60000\n" });
  terminal.type("tool ");
  await terminal.waitForPopup("two");
  terminal.key("down", "down");
  await terminal.waitForPopup("2/2");
  home.write("go");
  await terminal.waitForPopup("2/3");
  terminal.key("tab");
  await terminal.waitForLine("tool two ");
});

test("a spec that loops delays no key, and costs only its own command", async () => {
  const home = scratch();
  writeSpec(home, `{ name: "tool", args: { generators: { custom: async () => { for (;;); } } } }`);
  const terminal = await startShell("bash", { home });
  terminal.type("tool ");
  await sleep(100);
  await run(terminal, "\x15echo alive");
  expect(terminal.rows).toContain("alive");
  await expectCompletion(terminal);
});

test("typing a remote path never waits for ssh", async () => {
  const home = scratch();
  home.stub("ssh", "exec sleep 600");
  const terminal = await startShell("zsh", { home });
  for (const text of ["git clone user@host.invalid:", "abc", "\x15scp host.invalid:", "abc"]) {
    terminal.type(text);
    await terminal.waitForLine(text.replace("\x15", ""));
  }
});

test("with a file in the place of the state and cache directories, it still completes", async () => {
  const home = scratch();
  const file = home.write("file");
  const terminal = await startShell("zsh", { home, env: { XDG_STATE_HOME: file, XDG_CACHE_HOME: file } });
  await run(terminal, "git --version");
  await expectCompletion(terminal);
});

test.each(["popup.cjs", "worker.cjs"])("a broken %s is logged, and leaves a plain relay", async (bundle) => {
  const terminal = await startDamaged(bundle, () => 'throw new Error("damaged on purpose")');
  for (let round = 0; round < 4; round++) await run(terminal, `echo round ${round}`);
  terminal.home.write("orchard");
  await run(terminal, "echo orch\t");
  expect(terminal.rows).toContain("orchard");
  expect(logOf(terminal.home)).toContain("damaged on purpose");
  expect(terminal.screenshot()).not.toContain("damaged");
});

test("a fault while a key is held loses no key, and the popup is back by the next prompt", async () => {
  const fault = `const fs = require("fs"), read = Buffer.concat;
    Buffer.concat = (parts) => {
      if (parts.some((part) => part.includes("FAULT")) && fs.existsSync("armed")) {
        fs.rmSync("armed");
        process.nextTick(() => { throw new Error("fault on purpose"); });
      }
      return read(parts);
    };`;
  const terminal = await startDamaged("popup.cjs", (source) => `(() => { ${fault} })();${source}`);
  terminal.home.write("orchard");
  await expectCompletion(terminal);
  terminal.home.write("armed");
  await run(terminal, "echo FAULT orch\tend");
  expect(terminal.rows).toContain("FAULT orchard end");
  expect(terminal.bytes.includes("24;8~")).toBe(false);
  expect(logOf(terminal.home)).toContain("fault on purpose");
  rmSync(join(terminal.home.home, "orchard"));
  await expectCompletion(terminal);
});

test("a shell that no longer answers the edit key still gets later keys", async () => {
  const terminal = await startShell("bash");
  await run(terminal, `bind '"\\e[24;8~": ""'`);
  terminal.type("git chec");
  await terminal.waitForPopup();
  terminal.type("\t later");
  await terminal.waitForLine(" later");
  expect(logOf(terminal.home)).toContain("did not answer");
});
