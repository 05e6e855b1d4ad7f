// An upgrade replaces the package under open tabs, or puts the new one beside it.
import { mkdirSync, readFileSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { PROTOCOL } from "../../src/shells/protocol.ts";
import { startHooked } from "../support/hooked.ts";
import {
  ask,
  copyPackage,
  expectCompletion,
  install,
  installFromCopy,
  openTab,
  plainHome,
} from "../support/installed.ts";
import { logOf, PROMPT, run, SHELLS } from "../support/shells.ts";

function link(target, path) {
  mkdirSync(dirname(path), { recursive: true });
  rmSync(path, { force: true });
  symlinkSync(target, path);
}

test.each([
  ["pnpm", "global/5/.pnpm/ghostline@VERSION/node_modules/ghostline", "global/5/node_modules/ghostline"],
  ["Homebrew", "Cellar/ghostline/VERSION", "opt/ghostline"],
  ["a link of the person's own", "apps/ghostline-VERSION", "apps/current"],
])(
  "with %s, new tabs run the new version though the old one is still there",
  async (manager, versioned, lasting) => {
    const home = plainHome("zsh");
    const add = (version) => {
      const folder = join(home.root, versioned.replace("VERSION", version));
      const launcher = copyPackage(folder);
      link(folder, join(home.root, lasting));
      return launcher;
    };
    if (manager.includes("own")) link(join(home.root, lasting, "bin/ghostline"), join(home.bin, "ghostline"));
    install(home, "zsh", add("1.0.0"));
    add("1.1.0");
    const tab = await openTab(home, ["zsh"], { columns: 200 });
    expect(realpathSync(await ask(tab, "$_ghostline_root"))).toContain("1.1.0");
    await expectCompletion(tab);
  },
);

test("a package that has moved is found through the script that pnpm puts on PATH", async () => {
  const home = plainHome("zsh");
  rmSync(installFromCopy(home, "zsh"), { recursive: true });
  copyPackage(join(home.root, "store/f00d/ghostline"));
  home.stub(
    "ghostline",
    'basedir=$(dirname "$0")\nexec /bin/sh "$basedir/../store/f00d/ghostline/bin/ghostline" "$@"',
  );
  await expectCompletion(await openTab(home, ["zsh"]));
});

/** What the proxy of the first release needs of a mark: it skips later fields, and kinds that it does not know. */
const FIRST_RELEASE_PROMPT = /\]7707;\w+;prompt;(zsh|bash|fish);[1-9]\d*;0;[^;]+;\d+\.\d+;[^;\x07]*[;\x07]/;

test.each(SHELLS)("%s: today's hooks still speak to a proxy that names no version", async (shell) => {
  const terminal = await startHooked(shell, { env: { _GHOSTLINE_PROTOCOL: undefined } });
  expect(terminal.bytes.toString()).toMatch(FIRST_RELEASE_PROMPT);
  expect(terminal.state().env.HOME).toBe(terminal.home.home);
  terminal.type("git chec");
  await terminal.waitForLine("git chec");
  writeFileSync(join(terminal.session, "edit"), "git chec\0\0git checkout \0\0");
  terminal.type("\x1b[24;8~");
  await terminal.waitForLine(`${PROMPT}git checkout `);
  await terminal.waitFor(() =>
    terminal.marks().some(({ kind, line }) => kind === "answer" && line.before === "git checkout "),
  );
});

/** Opens a tab, and then starts a shell in it whose hooks name this version, or none. */
async function meetHooksOfVersion(field) {
  const home = plainHome("zsh", "own() { LBUFFER+=OWN }; zle -N own; bindkey '^I' own");
  const hooks = join(installFromCopy(home, "zsh"), "shell/hooks.zsh");
  const tab = await openTab(home, ["zsh"]);
  const today = readFileSync(hooks, "utf8");
  const other = today.replace(`"$_ghostline_marked" ${PROTOCOL}`, `"$_ghostline_marked" ${field}`);
  expect(other).not.toBe(today);
  writeFileSync(hooks, other);
  tab.type("zsh\r");
  await tab.waitFor(() => tab.cursor.row === 1 && tab.beforeCursor === PROMPT);
  return { home, tab };
}

test("hooks of the first release, which name no version, have popups", async () => {
  await expectCompletion((await meetHooksOfVersion("")).tab);
});

test("hooks of a later version get every key and no popup, and the outer shell has its own again", async () => {
  const { home, tab } = await meetHooksOfVersion(PROTOCOL + 1);
  tab.type("git chec\t");
  await tab.waitForLine("git checOWN");
  tab.key("ctrl+u");
  await run(tab, "echo left: $GHOSTLINE_SESSION/$$.*(N) | grep -c /");
  expect(tab.rows).toContain("0");
  expect(tab.bytes.includes("╭") || tab.bytes.includes("7707")).toBe(false);
  const { row } = tab.cursor;
  tab.type("exit\r");
  await tab.waitFor(() => tab.cursor.row > row && tab.beforeCursor === PROMPT);
  await expectCompletion(tab);
  expect(logOf(home)).toBe("");
});
