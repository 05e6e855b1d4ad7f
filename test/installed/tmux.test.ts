import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import {
  installedHome,
  OWN_PID,
  openTab,
  proxiesBetween,
  readIfPresent,
  startTab,
} from "../support/installed.ts";
import { family, paneCommand, survivors } from "../support/processes.ts";
import { GHOSTLINE } from "../support/scratch.ts";
import { SHELLS } from "../support/shells.ts";
import { eventually } from "../support/terminal.ts";

/** A server of the test's own, whose panes run `shell`. `start` is the command that attaches to it. */
function tmuxServer(home, shell) {
  const path = home.run("sh", ["-c", `command -v ${shell}`]).stdout.trim();
  const config = home.write("tmux.conf", `set -g default-shell ${path}\nset -g status off\n`);
  const flags = ["-u", "-S", join(home.root, "tmux"), "-f", config];
  const tmux = (...args) => home.run("tmux", [...flags, ...args]).stdout.trimEnd();
  onTestFinished(async () => {
    const server = Number(tmux("display", "-p", "#{pid}"));
    const pids = server ? family(server) : [];
    tmux("kill-server");
    await eventually(() => survivors(pids).length === 0);
  });

  const pane = (id) => {
    const screen = () => tmux("capture-pane", "-p", "-t", id);
    const until = (read) => eventually(read, () => `${read} in pane ${id}:\n${screen()}`);
    const field = (name) => tmux("display", "-p", "-t", id, `#{${name}}`);
    const send = (...keys) => tmux("send-keys", "-t", id, ...keys);
    // Grey text may follow the cursor.
    const ready = () => until(() => screen().split("\n").at(-1).startsWith("❯") && field("cursor_x") === "2");
    return {
      until,
      field,
      send,
      ready,
      async expectOneProxy() {
        await ready();
        send("git chec");
        await until(() => /│.. checkout/.test(screen()));
        send("C-u", `echo pid=${OWN_PID[shell]}`, "Enter");
        const [, pid] = await until(() => /^pid=(\d+)/m.exec(screen()));
        expect(proxiesBetween(Number(pid), Number(field("pane_pid")))).toBe(1);
      },
    };
  };
  return { tmux, pane, start: ["tmux", ...flags, "new-session"] };
}

describe.each(SHELLS)("%s", (shell) => {
  test("each pane of a tmux started under ghostline has one proxy, and one popup", async () => {
    const home = installedHome(shell);
    const { tmux, pane, start } = tmuxServer(home, shell);
    const tab = await openTab(home, [shell], { rows: 40 });
    tab.type(`${start.join(" ")}\r`);
    await pane("%0").expectOneProxy();
    tmux("split-window");
    await pane("%1").expectOneProxy();
    // A new pane may get the terminal number of one that has closed.
    tmux("kill-pane", "-t", "%1");
    tmux("split-window");
    await pane("%2").expectOneProxy();
    await pane("%2").ready();
    tab.type("git chec");
    await tab.waitForText(/│.. checkout/);
    expect(tab.screenshot().match(/╭/g)).toHaveLength(1);
  });

  test("a pane goes on after its proxy, or that whole job, has been stopped and continued", async () => {
    const home = installedHome(shell);
    const { pane, start } = tmuxServer(home, shell);
    const tab = startTab(home, start);
    const { ready, send, until } = pane("%0");
    await ready();
    send("echo $GHOSTLINE_PID >proxy", "Enter");
    const proxy = Number(await until(() => readIfPresent(home, "proxy")));
    for (const target of [proxy, -proxy]) {
      process.kill(target, "SIGSTOP");
      send(`echo $GHOSTLINE_PID >after${target}`, "Enter");
      process.kill(target, "SIGCONT");
      expect(Number(await until(() => readIfPresent(home, `after${target}`)))).toBe(proxy);
    }
    send("exit", "Enter");
    await tab.waitForExit();
  });

  test("an rc file that becomes tmux leaves its pane one proxy", async () => {
    const home = installedHome(shell);
    const { pane, start } = tmuxServer(home, shell);
    const rc = { zsh: ".zshrc", bash: ".bashrc", fish: ".config/fish/config.fish" }[shell];
    home.write(rc, `${readIfPresent(home, rc)}test -n "$TMUX" || exec ${start.join(" ")}\n`);
    const tab = startTab(home, [shell]);
    await pane("%0").expectOneProxy();
    pane("%0").send("exit", "Enter");
    expect(await tab.waitForExit()).toEqual({ code: 0, signal: 0 });
  });

  test("tmux sees the directory and the program in the foreground", async () => {
    const home = installedHome(shell);
    home.write("project/file");
    const { tmux, pane, start } = tmuxServer(home, shell);
    startTab(home, start);
    const first = pane("%0");
    await first.ready();
    await first.until(() => first.field("pane_current_command") === paneCommand(shell));
    first.send("cd project", "Enter");
    await first.until(() => first.field("pane_current_path") === join(home.home, "project"));
    first.send("sleep 60", "Enter");
    await first.until(() => first.field("pane_current_command") === paneCommand("sleep"));
    // What tmux-resurrect and zellij save, to run it again.
    const saved = () =>
      home
        .run("ps", ["-A", "-o", "ppid=,args="])
        .stdout.match(new RegExp(`^ *${first.field("pane_pid")} +(.*?) *$`, "m"))[1];
    if (process.platform === "linux") expect(saved()).toBe("sleep 60");
    first.send("C-c");
    await first.until(() => new RegExp(`^/\\S+/${shell}$`).test(saved()));
    await first.until(() => first.field("pane_current_command") === paneCommand(shell));

    // The question that vim-tmux-navigator asks. On macOS nothing can answer it.
    const runsVim = () =>
      /^[^TXZ ]+ +(\S+\/)?vim$/m.test(
        home.run("ps", ["-o", "state=", "-o", "comm=", "-t", first.field("pane_tty")]).stdout,
      );
    await first.ready();
    if (process.platform === "linux") {
      first.send("vim -u NONE", "Enter");
      await first.until(runsVim);
      first.send(":q", "Enter");
      await first.until(() => !runsVim());
    }

    tmux("split-window", "-c", "#{pane_current_path}");
    await pane("%1").ready();
    pane("%1").send("pwd >~/where", "Enter");
    await eventually(() => readIfPresent(home, "where") === `${home.home}/project\n`);
  });
});

test("the doctor names a key that tmux takes first", async () => {
  const home = installedHome("zsh");
  for (const other of ["bash", "fish"]) home.stub(other, "echo 1.0");
  home.write(".config/ghostline/config.toml", 'keybindings.trigger = "ctrl+b"');
  const { pane, start } = tmuxServer(home, "zsh");
  const tab = startTab(home, start, { rows: 50 });
  await pane("%0").ready();
  tab.type(`${GHOSTLINE} doctor\r`);
  await tab.waitForText(/ok +tab[\s\S]*ok +zsh\.popup[\s\S]*tmux takes ctrl\+b first/);
});
