// The popups follow into the other shells of a host, and change nothing else about starting one.
import { describe, expect, test } from "vitest";
import { readIfPresent } from "../support/installed.ts";
import { NEWER_SHELLS, PROMPT, run, SHELLS, useNewer, writeRc } from "../support/shells.ts";
import { expectNothingLeft, homeAndHost, logIn, logOut, offers } from "./support.ts";

async function hostWithShells(shell, options = {}) {
  const { home, host } = await homeAndHost(shell, options);
  for (const other of [...SHELLS, ...NEWER_SHELLS]) if (other !== shell) writeRc(host, other);
  host.write("far.txt");
  const pathOf = (name) => host.run("sh", ["-c", `command -v ${name}`]).stdout.trim();
  return { home, host, pathOf };
}

/** Runs a line, and waits for a prompt below it. */
async function enter(tab, line: string) {
  tab.type(line);
  await tab.waitForLine(line);
  const before = tab.bytes.length;
  tab.type("\r");
  await tab.waitFor(() => tab.bytes.includes("\x1b]133;A", before) && tab.beforeCursor === PROMPT);
}

async function expectPopups(tab, host, shell: string) {
  await enter(tab, "sh -c 'ps -o comm= -p $PPID' >~/shell");
  expect(readIfPresent(host, "shell")).toContain(shell);
  await offers(tab, "cat fa", "far.txt");
}

test.each([
  [
    "bash",
    "bash: bash | zsh: cd . && ZSH | fish: fish | bash: exec bash -l | zsh: exit | bash: exec $SHELL | fish: exec FISH",
  ],
  ["zsh", "zsh: zsh | bash: true; exec bash | zsh: exec -l zsh | bash: A=1 BASH -i | zsh: exit"],
  ["fish", "fish: fish | fish: exit | zsh: exec zsh"],
])("from %s, popups follow through %s", async (shell, steps) => {
  const { home, host, pathOf } = await hostWithShells(shell);
  const tab = await logIn(home);
  for (const [reached, line] of steps.split(" | ").map((step) => step.split(": "))) {
    await enter(
      tab,
      line.replace(/ZSH|FISH|BASH/, (name) => pathOf(name.toLowerCase())),
    );
    await expectPopups(tab, host, reached);
  }
  tab.pty.close();
  await expectNothingLeft(home, host);
});

describe("with the newer shells", () => {
  useNewer("shells");
  test.each(NEWER_SHELLS)("popups follow into %s", async (shell) => {
    const { home } = await hostWithShells("bash");
    const tab = await logIn(home);
    await enter(tab, `exec ${shell}`);
    tab.type("cat fa");
    await tab.waitForPopup("far.txt");
  });
});

test.each([
  ["bash", ".bash_profile", '[ -x ZSH ] && SHELL=ZSH exec "ZSH" -l'],
  ["bash", ".bashrc", "case $- in *i*) exec fish ;; esac"],
  ["zsh", ".zshrc", "if command -v fish >/dev/null; then\n  exec $(command -v fish)\nfi"],
  ["zsh", ".zprofile", "command -v bash >/dev/null && exec bash"],
  ["sh", ".profile", "export SHELL=ZSH\nexec $SHELL -l"],
])("popups follow when the %s of a login execs another shell from %s", async (shell, file, text) => {
  const { home, host, pathOf } = await hostWithShells(shell === "sh" ? "bash" : shell, { shell });
  host.write(file, `${text.replaceAll("ZSH", pathOf("zsh"))}\n`);
  const tab = await logIn(home);
  await expectPopups(tab, host, /fish|bash/.exec(text)?.[0] ?? "zsh");
  await logOut(tab, 7);
  await expectNothingLeft(home, host);
});

test.each(["bash", "zsh"])(
  "%s runs every other use of exec or of a shell as it would have",
  async (shell) => {
    const rc = `exec 7>~/seven; [ -z "$NEVER" ] || exec fish; trap 'echo "$_" >>~/trapped' DEBUG`;
    const { home, host } = await hostWithShells(shell, { rc });
    const tab = await logIn(home);
    for (const line of [
      "exec 8>~/eight",
      "echo 7 >&7; echo 8 >&8",
      "echo 'echo piped >~/out' | bash",
      "false && exec zsh",
      `bash -c 'echo "$0" >>~/out'`,
      "command -v zsh bash exec >>~/out; rm ~/trapped",
      "[[ ab =~ (b) ]]; : last; echo $_ ${BASH_REMATCH[1]}$match >>~/out",
    ])
      await enter(tab, line);
    await run(tab, 'echo "${ZDOTDIR-none} ${ENV-none}" >>~/out');
    expect(["seven", "eight", "trapped"].map((file) => readIfPresent(host, file))).toEqual([
      "7\n",
      "8\n",
      expect.stringContaining("last"),
    ]);
    expect(readIfPresent(host, "out")).toMatch(
      /^piped\nbash\n\/.*\/zsh\n\/.*\/bash\nexec\nlast b\nnone none\n$/,
    );
    tab.type("exec sh -c 'exit 9'\r");
    expect((await tab.waitForExit()).code).toBe(9);
  },
);

test("a shell that is too old says so, and bash passes on its exported functions", async () => {
  const { home, host } = await hostWithShells("bash", { rc: "greet() { echo hello; }; export -f greet" });
  host.stub("fish", '[ "$1" = --version ] && echo "fish, version 3.3.1" || echo "plain fish $*"');
  const tab = await logIn(home);
  await enter(tab, "fish -l");
  expect(tab.screenshot()).toContain("its fish is 3.3, and popups need 3.4 or later\nplain fish -l");
  host.write(".bashrc", `PS1='${PROMPT}'`);
  await enter(tab, "bash");
  await enter(tab, "set -x; greet; set +x");
  expect(tab.screenshot()).toMatch(/set \+x\n\+ greet\n\+ echo hello\nhello\n\+ set \+x\n❯ ?$/);
});
