// `ghostline ssh` against a real OpenSSH server. Plain ssh is the oracle.
import { spawn } from "node:child_process";
import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, onTestFinished, test } from "vitest";
import { listenOnLoopback, portOf } from "../../scripts/loopback-sshd.mjs";
import { expectCompletion, readIfPresent } from "../support/installed.ts";
import { GHOSTLINE } from "../support/scratch.ts";
import {
  describeNewerShells,
  openTerminal,
  PROMPT,
  run,
  SHELLS,
  startShell,
  useNewer,
} from "../support/shells.ts";
import { eventually } from "../support/terminal.ts";
import { expectNothingLeft, homeAndHost, logIn, logOut, offers } from "./support.ts";

const HISTORY = {
  zsh: [".zsh_history", "deploy --far-away\n"],
  bash: [".bash_history", "deploy --far-away\n"],
  fish: [".local/share/fish/fish_history", "- cmd: deploy --far-away\n  when: 1700000000\n"],
};

describe.each(SHELLS)("a remote %s", (shell) => {
  test("has that machine's files, branches, programs and history, and leaves nothing", async () => {
    const { home, host } = await homeAndHost(shell);
    home.write("near.txt");
    host.write("far file.txt", "far contents\n");
    host.write(...HISTORY[shell]);
    host.stub("far-program", "");
    host.gitRepository(["far-branch"]);
    const tab = await logIn(home);

    expect(await offers(tab, "cat ", "far file.txt")).not.toContain("near.txt");
    await offers(tab, "git switch ", "far-branch");
    await offers(tab, "far-p", "far-program");
    await offers(tab, "deploy -", "--far-away");
    tab.type("cat fa\t\r");
    await tab.waitForRow("far contents");
    await tab.waitForLine(PROMPT);
    tab.resize(100, 30);
    await run(tab, "sh -c 'until stty size | grep -q 100; do sleep 0.1; done'");
    await logOut(tab, 42);
    expect(host.logins()).toBe(1);
    await expectNothingLeft(home, host);
  });

  test("starts as it does under plain ssh", async () => {
    const { home, host } = await homeAndHost(shell);
    rmSync(join(host.home, ".hushlogin"));
    for (const file of [".zprofile", ".zlogin", ".zlogout", ".bash_logout"])
      host.write(file, `echo ${file} >>~/ran\n`);
    host.write(".bash_profile", "echo .bash_profile >>~/ran; . ~/.bashrc\n");
    host.write(".config/fish/conf.d/login.fish", "status is-login; and echo login >>~/ran\n");
    const visit = async (command) => {
      const tab = openTerminal(home, command);
      await tab.waitForLine(PROMPT);
      const greeting = tab.screenshot();
      await run(tab, "sh -c 'umask; stty -g; env' >state");
      await logOut(tab);
      const ran = readIfPresent(host, "ran");
      rmSync(join(host.home, "ran"));
      const state = readIfPresent(host, "state").split("\n");
      return { greeting, ran, state: state.filter((line) => !/^(_?GHOSTLINE|SSH_|_=)/.test(line)).sort() };
    };
    const plain = await visit(["/bin/sh", "-c", "ssh box"]);
    expect(await visit([GHOSTLINE, "ssh", "box"])).toEqual(plain);
  });
});

describeNewerShells((shell) => {
  test("has popups with that machine's files too", async () => {
    const { home, host } = await homeAndHost(shell);
    host.write("far.txt", "far contents\n");
    const tab = await logIn(home);
    tab.type("cat fa");
    await tab.waitForPopup("far.txt");
    tab.key("tab");
    await tab.waitForLine("far.txt ");
    tab.key("enter");
    await tab.waitForRow("far contents");
    await tab.waitForLine(PROMPT);
    await logOut(tab, 42);
    await expectNothingLeft(home, host);
  });
});

test("an edit that was made is emptied and stays, since the next key may be about to read it", async () => {
  const { home, host } = await homeAndHost("fish");
  const tab = await logIn(home);
  await expectCompletion(tab);
  const edit = join(
    host.temporary,
    readdirSync(host.temporary).find((name) => name.startsWith("ghostline.")),
    "edit",
  );
  await eventually(() => readFileSync(edit).length === 0);
  await logOut(tab);
  await expectNothingLeft(home, host);
});

test("a host-key question and a passphrase are each asked once", async () => {
  const { home, host } = await homeAndHost();
  rmSync(host.knownHosts);
  host.run("ssh-keygen", ["-q", "-p", "-N", "open sesame", "-Z", "aes128-ctr", "-a", "1", "-f", host.key]);
  const tab = openTerminal(home, [GHOSTLINE, "ssh", "box"]);
  await tab.waitForText("continue connecting");
  tab.type("yes\r");
  await tab.waitForText("passphrase");
  tab.type("open sesame\r");
  await tab.waitForLine(PROMPT);
  await expectCompletion(tab);
  await logOut(tab);
  expect(tab.allRows.join("\n").match(/continue connecting|passphrase|sesame/g)).toEqual([
    "continue connecting",
    "passphrase",
  ]);
  expect(host.logins()).toBe(1);
});

// Only there can the server be given an account of its own.
test.runIf(process.platform === "linux")("a password is asked once, and never shown", async () => {
  const { home, host } = await homeAndHost("bash", {
    client: "PubkeyAuthentication no",
    password: "open sesame",
  });
  const tab = openTerminal(home, [GHOSTLINE, "ssh", "box"]);
  await tab.waitForText("password:");
  tab.type("open sesame\r");
  await tab.waitForLine(PROMPT);
  await expectCompletion(tab);
  await logOut(tab);
  expect(tab.bytes.toString().match(/password:|sesame/g)).toEqual(["password:"]);
  expect(host.logins()).toBe(1);
  await expectNothingLeft(home, host);
});

test("a refused password gives ssh's own message and status, and no second try", async () => {
  const { home } = await homeAndHost("bash", {
    client: "PubkeyAuthentication no\nNumberOfPasswordPrompts 1",
  });
  const tab = openTerminal(home, [GHOSTLINE, "ssh", "box"]);
  await tab.waitForText("password:");
  tab.type("wrong\r");
  expect((await tab.waitForExit()).code).toBe(255);
  expect(tab.screenshot().match(/password:|Permission denied/g)).toEqual(["password:", "Permission denied"]);
});

test("the agent, ports and variables are forwarded, through a jump host", async () => {
  const { home, host } = await homeAndHost("bash", {
    server: "AcceptEnv *",
    client: "SendEnv _GHOSTLINE* FLAVOUR",
  });
  const SSH_AUTH_SOCK = join(home.root, "agent");
  const agent = spawn("ssh-agent", ["-D", "-a", SSH_AUTH_SOCK], { stdio: "ignore" });
  const service = createServer((socket) => socket.end("hello from the service\n"));
  onTestFinished(() => {
    agent.kill();
    service.close();
  });
  await listenOnLoopback(service);
  await eventually(() => existsSync(SSH_AUTH_SOCK));
  home.run("ssh-add", [host.key], { env: { ...home.env, SSH_AUTH_SOCK } });

  const [near, far] = [join(home.root, "near"), join(host.root, "far")];
  const target = `127.0.0.1:${portOf(service)}`;
  const args = ["-AL", `${near}:${target}`, "box", "-J", "jump", `-R${far}:${target}`];
  const tab = await logIn(home, args, {
    env: { SSH_AUTH_SOCK, FLAVOUR: "mint", _GHOSTLINE_TOKEN: "localtoken" },
  });
  await expectCompletion(tab);
  await run(tab, "ssh-add -l >keys; env >exported");
  expect(readIfPresent(host, "keys")).toContain("ED25519");
  expect(readIfPresent(host, "exported")).toContain("FLAVOUR=mint");
  expect(readIfPresent(host, "exported")).not.toContain("localtoken");
  for (const socket of [near, far])
    expect((await connect(socket).toArray()).join("")).toBe("hello from the service\n");
  await logOut(tab);
  expect(host.logins(), "the jump host and the host").toBe(2);
  await expectNothingLeft(home, host);
});

test("a master of the person's own is started as they asked, used again, and never stopped", async () => {
  const { home, host } = await homeAndHost();
  const own = ["-o", "ControlMaster=auto", "-o", "ControlPersist=60", "-S", join(home.root, "own%%"), "box"];
  for (let round = 0; round < 2; round++) {
    const tab = await logIn(home, own);
    await expectCompletion(tab);
    await logOut(tab);
  }
  expect(host.logins()).toBe(1);
  expect(home.run("ssh", ["-O", "exit", ...own]).status).toBe(0);
  await expectNothingLeft(home, host);
});

test.each([
  ["the connection drops", 255, (_tab, host) => host.drop()],
  ["the person types ~.", 255, (tab) => tab.type("\r~.")],
  ["the window closes", undefined, (tab) => tab.pty.close()],
])("nothing stays when %s", async (_, status, end) => {
  const { home, host } = await homeAndHost();
  const tab = await logIn(home);
  await expectCompletion(tab);
  end(tab, host);
  const { code } = await tab.waitForExit();
  if (status) expect(code).toBe(status);
  await expectNothingLeft(home, host);
});

test.each([
  ["a Tab that is held", "cat far\t\r~."],
  ["Enter on a selected row", "\r~."],
])("on a dead link, ~. ends the login after %s", async (_, keys) => {
  const { home, host } = await homeAndHost();
  host.write("far.txt");
  const tab = await logIn(home);
  tab.type("cat fa");
  await tab.waitForPopup("far.txt");
  tab.key("down");
  host.freeze();
  tab.type(keys);
  expect((await tab.waitForExit()).code).toBe(255);
  host.drop();
  await expectNothingLeft(home, host, /^(.* the edit could not be written.*\n)?$/);
});

test("the host's man pages give options, and ours do not", async () => {
  const { home, host } = await homeAndHost("bash", { rc: "export MANPATH=~/man" });
  const page = (option) => `.TH FROB 8\n.SH OPTIONS\n.TP\n.B ${option}\nDoes it.\n`;
  host.stub("frob", "");
  host.write("man/man8/frob.8.gz", gzipSync(page("\\-\\-far")));
  home.write("man/man8/frob.8", page("\\-\\-near"));
  const tab = await logIn(home, ["box"], { env: { MANPATH: join(home.home, "man") } });
  expect(await offers(tab, "frob -", "--far")).not.toContain("--near");
});

test("the config's own commands run no more often than they must, and ~/.ssh/rc may be allowed twice", async () => {
  const { home, host } = await homeAndHost("bash", {
    client: 'PermitLocalCommand yes\nLocalCommand echo >>~/local\nMatch exec "echo >>~/matched"',
  });
  host.write(".ssh/rc", "# ghostline may run this twice\n");
  const tab = await logIn(home);
  await expectCompletion(tab);
  await logOut(tab);
  // Once to read the settings, once to connect, and once for the terminal's session.
  expect([readIfPresent(home, "local").length, readIfPresent(home, "matched").length]).toEqual([1, 3]);
});

describe.runIf(process.platform === "linux")("with OpenSSH 10", () => {
  useNewer("conda", "ssh");
  test("the settings under `Match sessiontype shell` hold, and those for a tunnel or a command do not", async () => {
    const client = `Match sessiontype shell\nSetEnv "KIND=a shell" MORE=1\nMatch sessiontype none,exec\nSetEnv KIND=other\nProxyCommand false`;
    const { home, host } = await homeAndHost("bash", { client, server: "AcceptEnv *" });
    const tab = await logIn(home);
    await expectCompletion(tab);
    await run(tab, 'echo "$KIND $MORE" >kind');
    await logOut(tab);
    expect(readIfPresent(host, "kind")).toBe("a shell 1\n");
  });
});

test("inside a ghostline tab, the alias completes as ssh and the local popups come back", async () => {
  const { home, host } = await homeAndHost("zsh");
  home.write("near.txt");
  host.write("far.txt");
  const tab = await startShell("bash", { home, rc: `alias ssh='${GHOSTLINE} ssh'` });
  await offers(tab, "ssh b", "box");
  await offers(tab, "ssh -", "-A");
  tab.type("ssh box\r");
  await eventually(
    () => host.logins() === 1 && tab.rows[tab.cursor.row].startsWith("❯") && tab.beforeCursor === PROMPT,
  );
  expect(await offers(tab, "cat ", "far.txt")).not.toContain("near.txt");
  expect(tab.bytes.toString()).toContain(`\x1b]7;file://box${host.home}\x07`);
  tab.type("exit\r");
  await tab.waitForText("closed");
  await tab.waitForLine(PROMPT);
  expect(await offers(tab, "cat ", "near.txt")).not.toContain("far.txt");
});
