// nushell asks the terminal where its cursor is after each edit of ours, and fish 4 asks at each prompt.
import { describe, expect, test } from "vitest";
import { PROMPT, startShell, useNewer } from "../support/shells.ts";

useNewer("shells");

/** Types the keys, and then Esc in one write with the reply that they make the shell ask for. */
async function escapeAheadOfReply(terminal, keys: string) {
  await terminal.waitForStillness(100);
  const { onReply } = terminal;
  terminal.onReply = (reply) => {
    terminal.onReply = onReply;
    terminal.type(`\x1b${reply}`);
  };
  terminal.type(keys);
  await terminal.waitFor(() => terminal.onReply === onReply, "a query");
}

test("nu: an Esc that closes the popup just ahead of a reply leaves no text on the line", async () => {
  const terminal = await startShell("nu");
  terminal.type("git cherry-p");
  await terminal.waitForPopup("cherry-pick");
  await escapeAheadOfReply(terminal, "\t");
  await terminal.waitForLine("git cherry-pick ");
  terminal.type("x");
  await terminal.waitForLine("x");
  expect(terminal.beforeCursor).toBe(`${PROMPT}git cherry-pick x`);
});

describe.runIf(process.platform === "linux")("nu 0.111, which asks after each key", () => {
  useNewer("older");

  test("nor does an Esc that is the shell's", async () => {
    const terminal = await startShell("nu");
    terminal.type("qqq");
    await terminal.waitForLine("qqq");
    await escapeAheadOfReply(terminal, "z");
    terminal.type("x");
    await terminal.waitForLine("x");
    expect(terminal.beforeCursor).toBe(`${PROMPT}qqqzx`);
  });
});

test("fish 4: an Esc that waited behind Tab and Enter leaves no text on the next line", async () => {
  const rc = "fish_vi_key_bindings; function fish_mode_prompt; echo -n $fish_bind_mode; end";
  const terminal = await startShell("fish", { rc });
  terminal.home.write("orchard");
  terminal.type("cat orch");
  await terminal.waitForPopup("orchard");
  // The focus report ends the wait for more of a sequence, so Esc is let go with Enter.
  terminal.type("\t\r\x1b\x1b[I");
  await terminal.waitForLine(`default${PROMPT}`);
  terminal.type("Ax");
  await terminal.waitForLine(`insert${PROMPT}x`);
});
