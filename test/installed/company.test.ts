import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { enter, expectPopupsAtEveryPrompt, expectSameIntegration, packaged } from "../support/company.ts";
import { expectCompletion, installedHome, openTab, plainHome, readIfPresent } from "../support/installed.ts";
import { need } from "../support/optional.ts";
import { ROOT } from "../support/scratch.ts";
import { PROMPT, SHELLS } from "../support/shells.ts";

const hook = (shell, command) => (shell === "fish" ? `${command} | source` : `eval "$(${command})"`);
const fzfKeys = (shell) =>
  `source ${packaged(`share/doc/fzf/examples/key-bindings.${shell}`, `opt/fzf/shell/key-bindings.${shell}`)}` +
  (shell === "fish" ? "; fzf_key_bindings" : "");
const zshPlugin = (name) => `source ${packaged(`share/${name}/${name}.zsh`)}\n`;
const VI_MODE = { zsh: "bindkey -v; KEYTIMEOUT=1", bash: "set -o vi", fish: "fish_vi_key_bindings" };

describe.each(SHELLS)("%s", (shell) => {
  test("starship, with two lines and a right prompt", async () => {
    need("starship");
    const home = installedHome(shell, hook(shell, `starship init ${shell}`));
    home.write(
      ".config/starship.toml",
      `format = "$directory$status\\n$character"\nright_format = "right"\nstatus = { disabled = false, format = "st=$status" }`,
    );
    const tab = await openTab(home, [shell], { rows: 40 });
    await expectPopupsAtEveryPrompt(tab);
    expect(tab.screenshot().match(/st=\d+/g)).toContain("st=1");
  });

  test("direnv's variables count at the next prompt", async () => {
    const home = installedHome(shell, hook(shell, `direnv hook ${shell}`));
    home.write("project/.envrc", "PATH_add tools\n");
    home.write("project/tools/project-tool", "", 0o755);
    home.run("direnv", ["allow", "project"]);
    const tab = await openTab(home, [shell]);
    await enter(tab, "cd project");
    tab.type("project-t");
    await tab.waitForPopup("project-tool");
  });

  test("fzf's Ctrl-T and Ctrl-R get every key, and the popup is back after them", async () => {
    const home = installedHome(shell, fzfKeys(shell));
    home.write("work/needle.txt");
    const tab = await openTab(home, [shell], { cwd: join(home.home, "work") });
    await enter(tab, "echo remembered");
    tab.type("cat ");
    await tab.waitForPopup();
    tab.key("ctrl+t");
    await tab.waitForText("1/1");
    tab.type("nee");
    await tab.waitForText("> nee");
    expect(tab.screenshot()).not.toContain("╭");
    tab.key("enter");
    await tab.waitFor(() => /❯ cat (\.\/)?needle\.txt ?$/.test(tab.beforeCursor));
    tab.key("ctrl+u");
    await tab.waitForLine(PROMPT);
    await expectCompletion(tab);

    tab.key("ctrl+r");
    await tab.waitForText(/[>▌] .*echo remembered/);
    tab.key("enter");
    await tab.waitForLine(`${PROMPT}echo remembered`);
    tab.key("ctrl+u");
    await tab.waitForLine(PROMPT);
    await expectCompletion(tab);
  });

  test("in vi mode, Esc closes the popup and reaches the shell", async () => {
    const tab = await openTab(installedHome(shell, VI_MODE[shell]), [shell]);
    await expectCompletion(tab);
    tab.type("git chec");
    await tab.waitForPopup("checkout");
    tab.key("escape");
    await tab.waitFor(() => !tab.popup && tab.beforeCursor.endsWith("git che"));
    tab.type("b");
    await tab.waitForLine("git ");
    expect(tab.popup).toBe("");
    tab.type("A");
    await tab.waitForLine("git chec");
    tab.type("kout --det");
    await tab.waitForPopup("--detach");
    tab.key("tab");
    await tab.waitForLine(`${PROMPT}git checkout --detach `);
  });

  test.each([[[]], [["-l"]]])("kitty's integration, with %j", async (flags) => {
    const home = plainHome(shell, "echo read >>~/ran");
    const folder = packaged(
      "lib/kitty/shell-integration",
      "kitty.app/Contents/Resources/kitty/shell-integration",
    );
    const injection = {
      zsh: { ZDOTDIR: `${folder}/zsh`, KITTY_ORIG_ZDOTDIR: home.home },
      bash: {
        ENV: `${folder}/bash/kitty.bash`,
        KITTY_BASH_INJECT: "1",
        HISTFILE: `${home.home}/.bash_history`,
        KITTY_BASH_UNEXPORT_HISTFILE: "1",
      },
      fish: { XDG_DATA_DIRS: folder, KITTY_FISH_XDG_DATA_DIR: folder },
    }[shell];
    const command = [shell, ...(shell === "bash" ? ["--posix"] : []), ...flags];
    await expectSameIntegration(home, shell, command, { ...injection, KITTY_SHELL_INTEGRATION: "enabled" });
  });

  test.each([[[]], [["-l"]]])("VS Code's integration, with %j", async (flags) => {
    const home = plainHome(shell, "echo read >>~/ran");
    const scripts = join(ROOT, ".cache/vscode/shellIntegration");
    home.write(".zshenv");
    for (const [part, name] of Object.entries({
      env: "zshenv",
      profile: "zprofile",
      rc: "zshrc",
      login: "zlogin",
    })) {
      home.write(`vscode/.${name}`, readFileSync(`${scripts}-${part}.zsh`));
    }
    const [args, env] = {
      zsh: [["-i", ...flags], { ZDOTDIR: join(home.home, "vscode"), USER_ZDOTDIR: home.home }],
      bash: [["--init-file", `${scripts}-bash.sh`], { VSCODE_SHELL_LOGIN: flags[0] }],
      fish: [[...flags, "--init-command", `source "${scripts}.fish"`], {}],
    }[shell];
    await expectSameIntegration(home, shell, [shell, ...args], {
      ...env,
      VSCODE_INJECTION: "1",
      TERM_PROGRAM: "vscode",
    });
  });
});

test("starship's transient prompt in fish", async () => {
  need("starship");
  const home = installedHome("fish", `${hook("fish", "starship init fish")}; enable_transience`);
  await expectPopupsAtEveryPrompt(await openTab(home, ["fish"], { rows: 40 }));
});

describe("zsh-autosuggestions and zsh-syntax-highlighting", () => {
  const openWithPlugins = () => {
    const home = installedHome(
      "zsh",
      zshPlugin("zsh-autosuggestions") + zshPlugin("zsh-syntax-highlighting"),
    );
    home.write(".zsh_history", "git status -sb\n");
    return openTab(home, ["zsh"]);
  };
  const line = (tab) => tab.rows[tab.cursor.row];

  test("the grey text is no part of the line, and Right takes it", async () => {
    const tab = await openWithPlugins();
    await expectPopupsAtEveryPrompt(tab);
    tab.type("git st");
    await tab.waitFor(() => line(tab).endsWith("git status -sb") && tab.popup.includes("stash"));
    tab.key("right");
    await tab.waitForLine(`${PROMPT}git status -sb`);
  });

  test("accepting leaves none of the grey text, and keeps the colours", async () => {
    const tab = await openWithPlugins();
    tab.type("git s");
    await tab.waitFor(() => line(tab).endsWith("git status -sb"));
    tab.type("wit\t");
    await tab.waitFor(() => line(tab) === `${PROMPT}git switch` && tab.beforeCursor.endsWith(" "));
    await tab.waitFor(() => tab.emulator.buffer.active.getLine(0).getCell(2).getFgColor() === 2);
  });
});

test("bash-completion gets Tab when the popup is closed", async () => {
  const script = packaged("share/bash-completion/bash_completion");
  const home = installedHome("bash", `. ${script}\ncomplete -W 'only-here' mine`);
  const tab = await openTab(home, ["bash"]);
  await expectPopupsAtEveryPrompt(tab);
  tab.type("mine onl\t");
  await tab.waitForLine("mine only-here ");
});

// No package holds bash-preexec, which atuin and iTerm2 rest on, so this rc file keeps to its rules.
test("a DEBUG trap that is armed at the prompt, as bash-preexec's is, sees only the person's commands", async () => {
  const home = installedHome(
    "bash",
    `__bp_interactive_mode() { __bp_preexec_interactive_mode=on; }
    watch() {
      [[ -n $__bp_preexec_interactive_mode && -z $READLINE_POINT ]] || return 0
      __bp_preexec_interactive_mode=
      printf '%s\\n' "\${PROMPT_COMMAND[@]}" | grep -qxF "$BASH_COMMAND" || echo "$BASH_COMMAND" >>~/seen
    }
    trap watch DEBUG
    PROMPT_COMMAND=__bp_interactive_mode`,
  );
  await expectPopupsAtEveryPrompt(await openTab(home, ["bash"]));
  expect(readIfPresent(home, "seen")).toBe("true\nfalse\ncd /\n");
});

test("fzf's ** and Tab reach fzf", async () => {
  const script = packaged("share/doc/fzf/examples/completion.zsh", "opt/fzf/shell/completion.zsh");
  const home = installedHome("zsh", `source ${script}`);
  home.write("work/needle.txt");
  const tab = await openTab(home, ["zsh"], { cwd: join(home.home, "work") });
  tab.type("cat **\t");
  await tab.waitForText("needle.txt");
  tab.type("nee");
  await tab.waitForText(/[>▌] needle\.txt/);
  tab.key("enter");
  await tab.waitForLine(`${PROMPT}cat needle.txt `);
});
