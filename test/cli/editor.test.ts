import { chmodSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { openDraft } from "../../src/cli/editor/draft.ts";
import { FIELDS } from "../../src/cli/editor/fields.ts";
import { press } from "../../src/cli/editor/state.ts";
import { loadConfig } from "../../src/config/load.ts";
import { GHOSTLINE, scratch } from "../support/scratch.ts";
import { openTerminal } from "../support/shells.ts";

const CONFIG = ".config/ghostline/config.toml";

/** Opens the editor's state at one setting, and types. */
function edit(box, key, ...typed) {
  const index = FIELDS.findIndex((field) => field.key === key);
  let state = { draft: openDraft(box.env), background: "dark", index, mode: { kind: "browsing" } };
  for (const step of typed) {
    if (typeof step === "string") state = press(state, step, {});
    else step();
  }
  return state;
}

describe("saving", () => {
  test.each([
    ["UTF-8 with a BOM and CRLF", (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`)],
    ["Latin-1", (text) => Buffer.from(text, "latin1")],
    ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
  ])("changes only the value in a file in %s", (_, encode) => {
    const box = scratch();
    const file = box.write(CONFIG, encode("# café\n[popup]\nmax_visible = 5 # five\n"));
    edit(box, "popup.max_visible", "\r\x157\rs");
    expect(readFileSync(file)).toEqual(encode("# café\n[popup]\nmax_visible = 7 # five\n"));
  });

  test("without a file, starts from the commented default", () => {
    const box = scratch();
    edit(box, "suggest.disabled_commands", "\r\x15vim, pass\rqy");
    const { config, files } = loadConfig(box.env);
    expect(config.suggest.disabled_commands).toEqual(["vim", "pass"]);
    expect(readFileSync(files[0], "utf8")).toContain("# max_visible = 10");
  });

  test.each([
    ["changed meanwhile", (box) => box.write(CONFIG, "# theirs\n"), "has changed", "# theirs\n"],
    ["read-only", (box) => chmodSync(`${box.home}/${CONFIG}`, 0o444), "read-only", "# mine\n"],
  ])("leaves a file that is %s, and stays open", (_, meddle, message, text) => {
    const box = scratch();
    const file = box.write(CONFIG, "# mine\n");
    const state = edit(box, "popup.borders", " ", () => meddle(box), "qy");
    expect(state).toMatchObject({
      mode: { kind: "browsing" },
      message: { text: expect.stringContaining(message) },
    });
    expect(readFileSync(file, "utf8")).toBe(text);
  });
});

test.each([
  ["popup.max_visible", "0", "from 1 to 100"],
  ["keybindings.dismiss", "ctrl+m", "cannot tell"],
  ["keybindings.dismiss", "tab", "also the key of"],
  ["popup.max_visible", "1\u2028[x", "max_visible"],
])("%s refuses %j, and keeps the text for correction", (key, typed, message) => {
  const state = edit(scratch(), key, `\r\x15${typed}\r`);
  expect(state.message.text).toContain(message);
  expect(state.mode).toMatchObject({ kind: "typing", text: typed });
  expect(state.draft.text).toBe(state.draft.savedText);
});

test("a setting from an included file is to be changed there", () => {
  const box = scratch();
  box.write(CONFIG, 'include = ["local.toml"]\n');
  box.write(".config/ghostline/local.toml", "popup.borders = false\n");
  expect(edit(box, "popup.borders", " ").message.text).toMatch(/local\.toml.*change it there/);
});

test("without a terminal, it names the file", () => {
  expect(scratch().ghostline(["config", "edit"])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(CONFIG),
  });
});

test.each([{}, { CI: "true" }])(
  "on a terminal with %j, the preview follows a change, and saving keeps comments",
  async (env) => {
    const box = scratch();
    const file = box.write(".config/ghostline/config.toml", "# mine\n[popup]\nborders = true # boxed\n");
    const screen = openTerminal(box, [GHOSTLINE, "config", "edit"], { env });
    await screen.waitForText(/> trigger\.auto_trigger[\s\S]*│▌› checkout/);
    expect(screen.emulator.buffer.active.getLine(1).getCell(2).isFgPalette()).toBe(true);
    for (let moves = 2; moves <= 8; moves++) {
      screen.key("down");
      await screen.waitForText(`── ${moves}/`);
    }
    screen.key("right");
    await screen.waitForText(/\(unsaved\)[\s\S]*\n +▌› checkout/);
    screen.type("q");
    await screen.waitForText("Save the changes?");
    screen.type("y");
    expect(await screen.waitForExit()).toEqual({ code: 0, signal: 0 });
    expect(screen.screenshot()).toBe("");
    expect(readFileSync(file, "utf8")).toBe("# mine\n[popup]\nborders = false # boxed\n");
  },
);
