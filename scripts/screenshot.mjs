// Regenerates docs/popup.svg from the built product: `node scripts/screenshot.mjs`. Needs zsh and git.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import xterm from "@xterm/headless";
import { spawn } from "node-pty";
import { BACKGROUND, drawWindow, windowsToSvg } from "./screenshot/svg.mjs";

const root = fileURLToPath(new URL("..", import.meta.url));
const output = process.argv[2] ?? join(root, "docs/popup.svg");
const SIZE = { cols: 96, rows: 24 };
const TITLE =
  'After "git stauts" fails, its fix in grey. Then "git c", with its likely rest in grey and the popup';
const DEADLINE_MS = 20_000;
/** Slow sources have joined the list once the screen has been still for this long. */
const STILL_MS = 700;

/**
 * Only these are on PATH, so that the git extensions of one machine stay out of the picture.
 * @param {string} folder
 */
function linkPrograms(folder) {
  mkdirSync(folder);
  for (const name of ["node", "zsh", "git"]) {
    symlinkSync(execFileSync("which", [name], { encoding: "utf8" }).trim(), join(folder, name));
  }
  return folder;
}

/** @param {string} home @param {NodeJS.ProcessEnv} env */
function furnish(home, env) {
  const project = join(home, "shop");
  mkdirSync(project);
  /** @param {string[]} args */
  const git = (...args) =>
    execFileSync("git", ["-c", "user.name=t", "-c", "user.email=t@t.invalid", ...args], {
      cwd: project,
      env,
    });
  git("init", "-q", "-b", "main");
  git("commit", "-q", "--allow-empty", "-m", "Start");
  writeFileSync(join(home, ".zshenv"), "unsetopt global_rcs\n");
  writeFileSync(
    join(home, ".zshrc"),
    "PROMPT='%B%F{blue}%~%f%b %F{green}❯%f '\nHISTFILE=~/.zsh_history HISTSIZE=100\n",
  );
  writeFileSync(
    join(home, ".zsh_history"),
    "git add .\ngit commit -am 'Round the cart total'\nls\n".repeat(3),
  );
  return project;
}

/** @param {string} home */
async function photograph(home) {
  const PATH = linkPrograms(join(home, "bin"));
  const LANG = process.platform === "darwin" ? "en_US.UTF-8" : "C.UTF-8";
  const env = { HOME: home, PATH, LANG, TERM: "xterm-256color", COLORTERM: "truecolor" };
  const cwd = furnish(home, env);

  const screen = new xterm.Terminal({ ...SIZE, allowProposedApi: true });
  const tab = spawn(join(root, "bin/ghostline"), ["--shell", "zsh"], { ...SIZE, cwd, env });
  const ended = new Promise((resolve) => tab.onExit(resolve));
  // The popup asks where the cursor is, to learn how much room it has.
  screen.onData((reply) => tab.write(reply));
  // The default theme picks its colours by the background.
  screen.parser.registerOscHandler(11, () => {
    tab.write(`\x1b]11;rgb:${BACKGROUND.match(/\w\w/g)?.join("/")}\x07`);
    return true;
  });
  let changedAt = 0;
  tab.onData((data) => {
    changedAt = Date.now();
    screen.write(data);
  });
  const text = () =>
    Array.from({ length: SIZE.rows }, (_, row) =>
      screen.buffer.active.getLine(row)?.translateToString(),
    ).join("\n");
  /** @param {string} wanted @param {string} [gone] */
  const settleOn = async (wanted, gone) => {
    const deadline = Date.now() + DEADLINE_MS;
    while (!text().includes(wanted) || (gone && text().includes(gone)) || Date.now() - changedAt < STILL_MS) {
      if (Date.now() > deadline) throw new Error(`"${wanted}" never came:\n${text()}`);
      await pause(50);
    }
  };

  try {
    await settleOn("❯");
    tab.write("git stauts\r");
    await settleOn("is not a git command");
    await settleOn("❯ git status");
    const fix = drawWindow(screen);
    // Ctrl-L clears the screen.
    tab.write("\f");
    await settleOn("❯", "stauts");
    tab.write("git c");
    await settleOn("cherry-pick");
    await settleOn("❯ git commit -am");
    return windowsToSvg([fix, drawWindow(screen)], TITLE);
  } finally {
    tab.kill("SIGHUP");
    await ended;
  }
}

const home = realpathSync(mkdtempSync(join(tmpdir(), "ghostline-screenshot-")));
try {
  writeFileSync(output, await photograph(home));
} finally {
  rmSync(home, { recursive: true, force: true });
}
