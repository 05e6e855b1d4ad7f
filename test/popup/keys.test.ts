import { describe, expect, test } from "vitest";
import { checkTerminalKeys } from "../../src/cli/doctor/keys.ts";
import { defaultConfig } from "../../src/config/defaults.ts";
import { answerFrom, DOWN, ENTER, ESC, openPopup, TAB, UP } from "./support.ts";

const [SHIFT_TAB, UNDO] = ["\x1b[Z", "\x1f"];
const marked = (popup) => /▌. (\S+)/.exec(popup.below())?.[1];

describe("Tab", () => {
  test("inserts a shared start, and the popup stays", async () => {
    const popup = await openPopup();
    await popup.type("rm t");
    expect(marked(popup)).toBeUndefined();
    await popup.type(TAB);
    expect([popup.shell.line, marked(popup)]).toEqual(["rm tmp-", "tmp-1"]);
  });

  test.each([
    ["in the same read", [], "git status "],
    ["450 ms later", [450], "git status "],
    ["550 ms later", [550], "git status checkout "],
    ["again and again", [400, 400, 400], "git status "],
  ])("a second one %s", async (_, gaps, line) => {
    const popup = await openPopup();
    await popup.type("git st");
    for (const gap of gaps) await popup.type(TAB, gap);
    await popup.type(gaps.length === 0 ? TAB + TAB : TAB);
    expect([popup.shell.line, popup.shell.keys]).toEqual([line, []]);
  });

  test("one that came while the first was still waiting is a double tap, however late", async () => {
    const popup = await openPopup();
    await popup.type("git st");
    popup.shell.stall(1500);
    await popup.type(TAB, 1000);
    await popup.type(TAB, 1000);
    expect(popup.shell.line).toBe("git status ");
  });

  test("a double tap adds the only entry of a folder, and then begins no argument", async () => {
    const answer = (line) => [[2, answerFrom(line.before.endsWith("/") ? ["app/main"] : ["app/"], line)]];
    const popup = await openPopup({ engine: { answer } });
    await popup.type(`rm a${TAB}${TAB}${TAB}`, 200);
    expect(popup.shell.line).toBe("rm app/main ");
  });

  test("the shell gets no double tap when the first closed the popup", async () => {
    const popup = await openPopup({ settings: { trigger: { auto_trigger: false } } });
    await popup.type(`git st${UNDO}`);
    await popup.type(TAB + TAB);
    expect([popup.shell.line, popup.shell.keys, popup.below()]).toEqual(["git status ", [], ""]);
  });

  test("once it has gone to the shell, so does the next", async () => {
    const popup = await openPopup();
    await popup.type(`git zz${TAB}${TAB}`);
    expect(popup.shell.keys).toEqual([TAB, TAB]);
  });

  describe("that makes no choice", () => {
    const open = async (kind, options = {}) => {
      const tab = { single: { kind }, unseen: { kind }, double: { kind: "stay" } };
      const answer = (line) => [[2, answerFrom(["core-a", "core-b"], line, { tab })]];
      const popup = await openPopup({ engine: { answer }, rowsAbove: 40, ...options });
      await popup.type("sed cor");
      expect(popup.below()).not.toContain("choose");
      await popup.type(TAB, 150);
      return popup;
    };
    const ADVICE = /core-a.*core-b.*Type more, or press Down to choose/s;

    test.each([
      ["stay", []],
      ["shell", [TAB, TAB]],
    ])("(%s) leaves the list and says how to make one, until a letter or a move", async (kind, keys) => {
      const popup = await open(kind);
      expect(popup.below()).toMatch(ADVICE);
      await popup.type(TAB, 150);
      expect([popup.below(), popup.shell.keys]).toEqual([expect.stringMatching(ADVICE), keys]);
      await popup.type("e");
      expect(popup.below()).toMatch(/^(?!.*choose).*core-b/s);
      await popup.type(TAB, 150);
      await popup.type(DOWN + DOWN);
      expect([marked(popup), popup.below().includes("choose")]).toEqual(["core-b", false]);
      await popup.type(TAB, 150);
      expect([popup.shell.line, popup.below().includes("choose")]).toEqual(["sed core-b ", false]);
    });

    test.each([
      ["Ctrl+N", { settings: { keybindings: { navigate_down: ["ctrl+n"] } } }],
      ["Shift+Tab", { state: { reboundKeys: ["down"] } }],
    ])("names %s where that is the way in", async (key, options) => {
      expect((await open("stay", options)).below()).toContain(`press ${key} to choose`);
    });

    test("gives way to a list that the shell draws, and leaves it the keys", async () => {
      const popup = await open("shell", { rowsAbove: 0 });
      popup.shell.output("\x1b7\r\nits own list\x1b8");
      await popup.clock.advance(2000);
      expect(popup.below()).toBe("its own list");
      await popup.type(DOWN);
      expect(popup.shell.keys).toEqual([TAB, DOWN]);
    });
  });

  test("runs what was held back while typing", async () => {
    const answer = (line, { asked }) => [
      asked ? [600, answerFrom(["build"], line)] : [2, answerFrom([], line, { heldBack: true })],
    ];
    const popup = await openPopup({ engine: { answer } });
    await popup.type(`make b${TAB}`, 700);
    expect(popup.shell.line).toBe("make build ");
  });

  test("chooses none of several rows that came only with it", async () => {
    const answer = (line, { asked }) => [
      asked ? [50, answerFrom(["debug", "release"], line)] : [2, answerFrom([], line, { heldBack: true })],
    ];
    const popup = await openPopup({ engine: { answer } });
    await popup.type(`cmake --preset ${TAB}`, 700);
    expect([popup.shell.line, popup.shell.keys]).toEqual(["cmake --preset ", []]);
  });

  test.each([
    ["git st", "git status "],
    ["rm t", "rm tmp-"],
    ["git c", "git c"],
  ])("as the trigger key, makes %j into %j, and no choice", async (typed, line) => {
    const settings = { trigger: { auto_trigger: false }, keybindings: { trigger: ["tab"] } };
    const popup = await openPopup({ settings });
    await popup.type(typed + TAB);
    expect([popup.shell.line, popup.shell.keys]).toEqual([line, []]);
  });

  test("cycles through rows in the line, both ways, and Enter runs what is there", async () => {
    const tab = { single: { kind: "cycle", rows: [0, 2] }, double: { kind: "stay" } };
    const answer = (line) => [[2, answerFrom(["ca", "cb", "cc"], line, { tab })]];
    const popup = await openPopup({ engine: { answer } });
    await popup.type("x c");
    const lines = [];
    for (const key of [TAB, TAB, TAB, SHIFT_TAB]) {
      await popup.type(key);
      lines.push(popup.shell.line);
    }
    expect(lines).toEqual(["x ca", "x cc", "x ca", "x cc"]);
    expect(popup.below()).toMatch(/ca.*cb.*cc.*3\/3/s);
    await popup.type(ENTER);
    expect(popup.shell.ran).toEqual(["x cc"]);
  });
});

test("Shift-Tab moves up, from the end of the list at first, and is the shell's with no popup", async () => {
  const popup = await openPopup();
  await popup.type(SHIFT_TAB);
  await popup.type("git c");
  await popup.type(SHIFT_TAB);
  expect(marked(popup)).toBe("clone");
  await popup.type(SHIFT_TAB);
  expect([marked(popup), popup.shell.keys]).toEqual(["cherry-pick", [SHIFT_TAB]]);
});

describe("Ctrl+/", () => {
  test("is the shell's undo once for each accept, and then opens the popup", async () => {
    const popup = await openPopup();
    await popup.type(`rm t${TAB}${TAB}`);
    await popup.type(UNDO + UNDO);
    expect([popup.shell.keys, popup.below()]).toEqual([[UNDO, UNDO], ""]);
    await popup.type(UNDO);
    expect([popup.shell.keys.length, marked(popup)]).toEqual([2, "checkout"]);
  });

  test.each(["c", DOWN])("is not undo after %j", async (key) => {
    const popup = await openPopup();
    await popup.type(`git st${TAB}${key}${UNDO}`);
    expect(popup.shell.keys).toEqual([]);
  });

  test("is named by the doctor as Ctrl+_ in Terminal.app", () => {
    const findings = (TERM_PROGRAM) => checkTerminalKeys(defaultConfig(), { TERM_PROGRAM });
    expect(findings("Apple_Terminal")).toMatchObject([
      { status: "ok", message: expect.stringContaining("ctrl+_") },
    ]);
    expect(findings("ghostty")).toEqual([]);
  });

  test("puts the line back itself in vi mode", async () => {
    const popup = await openPopup({ state: { viMode: true } });
    await popup.type(`git st${TAB}${UNDO}`);
    expect([popup.shell.line, popup.shell.keys]).toEqual(["git st", []]);
  });
});

describe("Esc closes the popup", () => {
  test.each([
    [".", 60, "\x1b."],
    ["_", 490, "\x1b_"],
    ["[D", 60, "\x1b[D"],
    ["[D", 900, "\x1b[D"],
    [".", 10, "\x1b."],
  ])("and %j after %d ms joins it", async (rest, gap, whole) => {
    const popup = await openPopup();
    await popup.type("git ");
    await popup.type(ESC, gap);
    await popup.type(rest);
    expect([popup.shell.keys, popup.shell.line, popup.below()]).toEqual([[whole], "git ", ""]);
  });

  test.each([
    [".", 600],
    ["x", 60],
    ["O", 60],
    ["[", 600],
  ])("and %j after %d ms is typed", async (text, gap) => {
    const popup = await openPopup();
    await popup.type("git ");
    await popup.type(ESC, gap);
    await popup.type(text);
    expect([popup.shell.keys, popup.shell.line]).toEqual([[], `git ${text}`]);
  });

  test("and a paste that it was the start of stays a paste", async () => {
    const popup = await openPopup();
    await popup.type("git ");
    await popup.type(ESC, 60);
    await popup.type("[200~one\rtwo\r\x1b[201~");
    expect([popup.shell.ran, popup.shell.line]).toEqual([[], "git one\rtwo\r"]);
  });
});

describe("Enter on a selected row", () => {
  async function select(options) {
    const popup = await openPopup(options);
    await popup.type(`git st${DOWN}`);
    return popup;
  }

  test("runs it, and then what was typed ahead, if the shell is only slow", async () => {
    const popup = await select();
    popup.shell.stall(2500);
    await popup.type(`${ENTER}echo two${ENTER}`, 3000);
    expect(popup.shell.ran).toEqual(["git status ", "echo two"]);
  });

  test("runs nothing if the shell stalls, says why, and glues nothing to the line", async () => {
    const popup = await select();
    popup.shell.stall(3600);
    await popup.type(ENTER, 2700);
    // The person is still typing when the wait ends.
    for (const keys of ["echo", " t", "wo", ENTER]) await popup.type(keys, 200);
    await popup.clock.advance(1000);
    expect([popup.shell.ran, popup.shell.line]).toEqual([[], "git st"]);
    expect(popup.below()).toBe("ghostline: nothing ran: the shell did not answer; later keys were dropped");
    await popup.type(TAB);
    await popup.type(`a${TAB}${ENTER}`);
    expect([popup.shell.ran, popup.below()]).toEqual([["git status "], ""]);
  });

  test("after that, the next Enter runs the line as it stands", async () => {
    const popup = await select();
    popup.shell.answers = false;
    await popup.type(ENTER, 3100);
    expect(popup.below()).toBe("ghostline: nothing ran: the shell did not answer");
    await popup.type(ENTER);
    expect(popup.shell.ran).toEqual(["git st"]);
  });

  test("Ctrl-C gives it up, with whatever was typed before the Ctrl-C", async () => {
    const popup = await select();
    popup.shell.stall(2000);
    await popup.type(`${ENTER}x${ENTER}`, 500);
    await popup.type("\x03y", 2000);
    expect([popup.shell.ran, popup.shell.line]).toEqual([[], "y"]);
  });

  test("types the row when the edit cannot be written", async () => {
    const writeEdit = () => {
      throw new Error("ENOSPC");
    };
    const popup = await select({ link: { writeEdit } });
    await popup.type(ENTER);
    expect(popup.shell.ran).toEqual(["git status "]);
  });

  test("runs nothing when the line has changed under it", async () => {
    const popup = await select();
    popup.shell.line = "rm -r x";
    await popup.type(ENTER);
    expect([popup.shell.ran, popup.below()]).toEqual([[], expect.stringContaining("could not be inserted")]);
  });

  test("Up gives the selection back, and Enter then runs what was typed", async () => {
    const popup = await select();
    await popup.type(UP + ENTER);
    expect(popup.shell.ran).toEqual(["git st"]);
  });
});
