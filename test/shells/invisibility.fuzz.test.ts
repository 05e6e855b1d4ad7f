import fc from "fast-check";
import { expect, test } from "vitest";
import { fuzz } from "../support/fuzz.ts";
import { readIfPresent } from "../support/installed.ts";
import { Scratch } from "../support/scratch.ts";
import { describeEveryShell, PROMPT, startShell } from "../support/shells.ts";
import { KEYS, sleep } from "../support/terminal.ts";

// Only stubs are on PATH, since an edit can make any command of these letters.
const RC = {
  zsh: "PATH=$STUBS; unsetopt prompt_sp; precmd() { echo >>prompts }; TRAPWINCH() { echo >>resizes }",
  // With anything invisible in its prompt, a colour or our mark, bash breaks a narrowed line with a newline.
  bash: `PATH=$STUBS; PS1+='\\[\\e[m\\]'; PROMPT_COMMAND='echo >>prompts'; trap 'echo >>resizes' WINCH`,
  fish: `set PATH $STUBS; set fish_handle_reflow 0; function fish_command_not_found; end
    function count_prompt --on-event fish_prompt; echo >>prompts; end
    function count_resize --on-signal WINCH; echo >>resizes; end`,
  nu: `$env.PATH = [$env.STUBS]; $env.config.error_style = 'plain'; alias ls = ^ls
    $env.config.hooks.pre_prompt = [{ 'p' | save --append prompts }]`,
  elvish: `set paths = [$E:STUBS]; use readline-binding; set edit:before-readline = [{ echo >>prompts }]`,
};

const text = fc.constantFrom(
  "git ",
  "git ch",
  "ls ",
  "ls -",
  "c",
  "h",
  " ",
  "-",
  "--",
  "資",
  "é",
  "lists ".repeat(6),
);
const editingKey = fc.constantFrom(
  ...[KEYS.backspace, KEYS.left, "\x06", KEYS.up, KEYS.up + KEYS.up + KEYS.down],
  ...["\x01", "\x05", "\x0b", "\x15", "\x17", "\x19", "\x1bb", "\x1b[3~"],
  // With grey text these would take it, and there is none after a move.
  ...[`c${KEYS.left}${KEYS.right}${KEYS.right}`, "c\x1bb\x1bf\x1bf"],
);
const step = fc.oneof(
  { weight: 8, arbitrary: fc.record({ keys: text, pause: fc.constantFrom(0, 5, 40) }) },
  { weight: 5, arbitrary: fc.record({ keys: editingKey, pause: fc.constantFrom(0, 5) }) },
  { weight: 1, arbitrary: fc.record({ keys: text.map((pasted) => `\x1b[200~${pasted}\x1b[201~`) }) },
  { weight: 1, arbitrary: fc.record({ columns: fc.integer({ min: 50, max: 110 }) }) },
  { weight: 2, arbitrary: fc.constant({ enter: true }) },
);

async function waitForOneMore(terminal, file, action) {
  const count = () => readIfPresent(terminal.home, file).length;
  const before = count();
  action();
  await terminal.waitFor(() => count() > before, `one more of ${file}`);
}

async function play(terminal, steps) {
  for (const [index, { keys, pause, columns, enter }] of steps.entries()) {
    if (keys) {
      terminal.type(keys);
      if (pause) await sleep(pause);
      continue;
    }
    // Enter and a resize act on what has been drawn, so the shell must have caught up.
    const marker = `\x05 z${index}z `;
    terminal.type(marker);
    await terminal.waitFor(() =>
      terminal.rows
        .map((row) => row.trim())
        .join("")
        .includes(marker.slice(1).trim()),
    );
    await sleep(40);
    if (columns < terminal.emulator.cols) {
      // A terminal that rewraps an open popup may push it into the scrollback, out of anyone's reach.
      terminal.key("ctrl+e");
      await terminal.waitForNoPopup();
      await sleep(40);
    }
    if (enter) {
      await waitForOneMore(terminal, "prompts", () => terminal.key("enter"));
      await terminal.waitFor(() => terminal.beforeCursor === PROMPT);
    } else if (columns !== terminal.emulator.cols) {
      await waitForOneMore(terminal, "resizes", () => terminal.resize(columns, 24));
      await sleep(40);
    }
  }
  // The last prompt may have grey text and a popup, but has neither once the cursor has moved.
  terminal.type(`zyx${KEYS.left}`);
  await terminal.waitFor(
    () => terminal.beforeCursor === `${PROMPT}zy` && terminal.rows.includes(`${PROMPT}zyx`),
  );
  await terminal.waitForNoPopup();
  return {
    screen: terminal.allRows.join("\n").trimEnd(),
    commands: readIfPresent(terminal.home, "commands"),
  };
}

/** Gives the history a line, and leaves its start typed, so that the random keys begin with grey text on screen. */
async function typeStartOfKnownLine(terminal, expectsGreyText) {
  for (let round = 0; round < 2; round++) {
    terminal.type("git ch");
    await terminal.waitFor(() => terminal.beforeCursor === `${PROMPT}git ch`);
    await waitForOneMore(terminal, "prompts", () => terminal.key("enter"));
    await terminal.waitFor(() => terminal.beforeCursor === PROMPT);
  }
  terminal.type("gi");
  await terminal.waitFor(() => terminal.beforeCursor === `${PROMPT}gi`);
  if (expectsGreyText) await terminal.waitFor(() => terminal.rows[terminal.cursor.row] === `${PROMPT}git ch`);
}

async function session(shell, bare, steps) {
  const home = new Scratch();
  for (const name of ["git", "ls"])
    home.stub(name, `[ -t 1 ] && echo "${name} $*" >>commands && echo "ran $#"`);
  // The random keys use Ctrl-E and Ctrl-F to move.
  // nushell's own hints are off, which would turn our grey text off too.
  const config = `keybindings.take_grey_text = ["right", "end"]\npopup.force_grey_text = ${shell === "nu"}`;
  const terminal = await startShell(shell, { home, bare, config, rc: RC[shell], env: { STUBS: home.bin } });
  try {
    await typeStartOfKnownLine(terminal, !bare && shell !== "fish");
    return {
      ...(await play(terminal, [...steps, { enter: true }])),
      drewPopup: terminal.bytes.includes("│"),
    };
  } finally {
    await terminal.close();
    home.remove();
  }
}

describeEveryShell((shell) => {
  // Where a shell draws after a resize depends on the keys that it has read by then, and nushell and elvish have
  // no hook to say when that is. The tests of drawing resize them.
  const usableStep = RC[shell].includes("resizes") ? step : step.filter((made) => !("columns" in made));

  test("random editing runs and shows the same with and without ghostline", { timeout: 0 }, async () => {
    let popups = 0;
    await fc.assert(
      fc.asyncProperty(fc.array(usableStep, { minLength: 50, maxLength: 60 }), async (steps) => {
        const [bare, proxied] = await Promise.all([
          session(shell, true, steps),
          session(shell, false, steps),
        ]);
        expect(proxied.commands).toBe(bare.commands);
        expect(proxied.screen).toBe(bare.screen);
        if (proxied.drewPopup) popups++;
      }),
      { ...fuzz(2), endOnFailure: true },
    );
    expect(popups).toBeGreaterThan(0);
  });
});
