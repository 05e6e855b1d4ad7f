import { eastAsianWidth } from "get-east-asian-width";
import { describe, expect, onTestFinished, test } from "vitest";
import { setAmbiguousWidth } from "../../src/parser/width.ts";
import { answerFrom, DOWN, ENTER, ESC, LEFT, openPopup, RIGHT, TAB } from "./support.ts";

describe("room", () => {
  const words = Array.from({ length: 30 }, (_, index) => `word${index}`);
  const open = (options) =>
    openPopup({ engine: { answer: (line) => [[2, answerFrom(words, line)]] }, ...options });
  const shape = (popup) => [
    popup.scrolled(),
    popup.below().match(/word/g).length,
    popup.below().includes("╭"),
  ];

  test.each([
    // The window's rows and those above the prompt; then rows scrolled, rows of the list, and whether it has a box.
    [24, 40, [6, 4, true]],
    [14, 40, [3, 2, false]],
    [24, 20, [3, 4, true]],
    [24, 14, [0, 7, true]],
    [24, 11, [0, 10, true]],
    [3, 40, [1, 1, false]],
  ])("in %d rows under %d of output", async (rows, rowsAbove, expected) => {
    const popup = await open({ rows, rowsAbove });
    await popup.type("x w");
    await popup.type("o");
    expect(shape(popup)).toEqual(expected);
  });

  test.each([
    ["on moving into it", DOWN, {}],
    ["on the trigger key", "\x1f", { keybindings: { search: [] } }],
    ["with full_height", "", { popup: { full_height: true } }],
  ])("it grows %s, and keeps the rows that it has made", async (_, key, settings) => {
    const popup = await open({ rowsAbove: 40, settings });
    await popup.type(`x w${key}`);
    expect(shape(popup)).toEqual([12, 10, true]);
    await popup.type("o");
    expect(shape(popup)).toEqual([12, 10, true]);
  });

  test("a run of short commands does not push the output away", async () => {
    const popup = await open({ rowsAbove: 40 });
    for (let command = 0; command < 3; command++) {
      await popup.type("x w");
      await popup.type(ENTER);
    }
    await popup.type("x w");
    expect(popup.scrolled()).toBe(6 + 3);
  });

  test("a terminal that does not say where its cursor is gets the short popup", async () => {
    const popup = await open({ mute: true });
    await popup.type("x w", 30);
    expect(shape(popup)).toEqual([0, 4, true]);
  });

  test("the terminal is asked once for a line, and not before a key is typed", async () => {
    const popup = await open();
    await popup.type(ENTER);
    expect(popup.queries).toEqual([]);
    for (const key of "x wo") await popup.type(key);
    // The second is for the width of the box's characters, which is asked once for a tab.
    expect(popup.queries).toEqual(["cursor", "cursor"]);
    for (const key of `${ENTER}x wo`) await popup.type(key);
    expect(popup.queries).toHaveLength(3);
  });

  test("a terminal that draws ambiguous characters double gets a straight box of ASCII", async () => {
    onTestFinished(() => setAmbiguousWidth(false));
    const names = ["word-αβγ", "word-é", "word-plain"];
    const popup = await openPopup({ engine: { answer: (line) => [[2, answerFrom(names, line)]] } });
    const wcwidth = (code) => eastAsianWidth(code, { ambiguousAsWide: true });
    popup.terminal.unicode.register({
      version: "cjk",
      wcwidth,
      charProperties: (code) => wcwidth(code) << 1,
    });
    popup.terminal.unicode.activeVersion = "cjk";
    await popup.type("x w");
    expect(popup.below().split("\n")).toEqual([
      "+------------------+",
      "| > word-αβγ    |",
      "| > word-é        |",
      "| > word-plain     |",
      "+------------------+",
    ]);
  });

  test("it goes at the first step of a resize, and is back after the last or on a key", async () => {
    const popup = await open();
    await popup.type("x w");
    const narrowTo = async (columns) => {
      popup.terminal.resize(columns, 24);
      void popup.driver.resize();
      await popup.clock.advance(600);
      expect(popup.below()).toBe("");
    };
    for (const columns of [70, 60, 50]) await narrowTo(columns);
    await popup.clock.advance(400);
    expect(popup.below()).toContain("word0");
    await narrowTo(40);
    await popup.type("o");
    expect(popup.below()).toContain("word0");
  });

  test("a late answer makes it grow", async () => {
    const popup = await open({ replyMs: 300 });
    await popup.type("x w", 400);
    expect(shape(popup)).toEqual([0, 10, true]);
  });
});

describe("grey text", () => {
  const LIKELY = "git push origin/main";
  const open = ({ likely = LIKELY, delay = 2, ...options } = {}) => {
    const answer = (line, { predictOnly }) => {
      const prediction = (likely.startsWith(line.before) && likely.slice(line.before.length)) || undefined;
      return [[delay, answerFrom(predictOnly ? [] : ["pull", "push"], line, { prediction })]];
    };
    return openPopup({ engine: { answer }, ...options });
  };

  test.each([RIGHT, "\x1b[F", "\x1bOF", "\x05", "\x06"])(
    "%j takes all of it, on the empty prompt too",
    async (key) => {
      const popup = await open();
      expect([popup.row(), popup.shell.line]).toEqual([`$ ${LIKELY}`, ""]);
      await popup.type(key);
      expect([popup.shell.line, popup.shell.keys, popup.below()]).toEqual([LIKELY, [], ""]);
    },
  );

  test.each(["\x1b[1;3C", "\x1b[1;5C", "\x1bf"])("%j takes a word, or a part of a path", async (key) => {
    const popup = await open();
    await popup.type("git p");
    await popup.type(key + key);
    expect([popup.shell.line, popup.row()]).toEqual(["git push origin/", `$ ${LIKELY}`]);
  });

  test("it stays up while the person types along it, and Right takes it before the engine has spoken", async () => {
    const popup = await open({ delay: 8 });
    await popup.type("gi", 4);
    expect(popup.row()).toBe(`$ ${LIKELY}`);
    await popup.type(`t${RIGHT}`);
    expect(popup.shell.line).toBe(LIKELY);
  });

  test.each([
    ["a letter that it did not expect", `x${RIGHT}`],
    ["a move", LEFT + RIGHT],
    ["a paste", `\x1b[200~u\x1b[201~${RIGHT}`],
    ["a selection", DOWN + RIGHT],
  ])("after %s it is gone, and Right is the shell's", async (_, keys) => {
    const popup = await open();
    await popup.type("git p");
    await popup.type(keys);
    expect([popup.row(), popup.shell.keys.at(-1)]).toEqual([`$ ${popup.shell.line}`, RIGHT]);
  });

  test.each([ENTER, "\x03", `u${ENTER}`, TAB + ENTER])("%j leaves none of it behind", async (keys) => {
    const popup = await open();
    await popup.type("git p");
    await popup.type(keys);
    expect(popup.allRows()[0]).toMatch(/^\$ git p(u|ull)?$/);
  });

  test("it does not follow the cursor into a background job's output", async () => {
    const popup = await open();
    popup.shell.output("news\r\n");
    expect(popup.allRows().join("\n").trimEnd()).toBe("$ news");
  });

  test("what was predicted for a line does not show once the line is erased", async () => {
    const popup = await open();
    await popup.type("gi");
    popup.engine.answer = () => [];
    await popup.type("\x7f\x7f");
    expect(popup.row()).toBe("$");
  });

  test("it outlives Esc, and needs no popup", async () => {
    const popup = await open();
    await popup.type("git p");
    await popup.type(ESC);
    await popup.type("u");
    expect([popup.row(), popup.below()]).toEqual([`$ ${LIKELY}`, ""]);
    expect(popup.engine.asked.at(-1)).toEqual(["git pu", { predictOnly: true }]);
  });

  test("it stops short of the edge and of a right prompt, and only what is in sight is taken", async () => {
    const likely = `echo ${"長".repeat(60)}`;
    const popup = await open({ likely });
    expect(popup.row()).toBe(`$ echo ${"長".repeat(35)}…`);
    popup.shell.output("\x1b7\x1b[70Gright\x1b8");
    await popup.type("e");
    expect(popup.row()).toBe(`$ echo ${"長".repeat(30)}… right`);
    await popup.type("x");
    expect(popup.row()).toBe(`${"$ ex".padEnd(69)}right`);
    await popup.type("\x7f");
    await popup.type(RIGHT);
    expect(popup.shell.line).toBe("echo ");
    await popup.clock.advance(500);
    await popup.type(RIGHT);
    expect(popup.shell.line).toBe(`echo ${"長".repeat(35)}`);
  });

  test("a word that the ellipsis cuts is left out", async () => {
    const start = `git push ${"x".repeat(59)} `;
    const popup = await open({ likely: `${start}--force-with-lease && rm -rf src` });
    expect(popup.row()).toBe(`$ ${start}--force…`);
    await popup.type(RIGHT);
    expect(popup.shell.line).toBe(start);
  });

  test("a key that the terminal says is held down takes nothing", async () => {
    const popup = await open();
    await popup.type("\x1b[1;1:2C\x1b[1;3:2C");
    expect(popup.shell.line).not.toContain("git");
  });

  test("a key that was held down before the prompt takes nothing, until it is pressed again", async () => {
    const popup = await open();
    popup.shell.output("\r\n", { kind: "command", text: "make" });
    await popup.type(RIGHT, 10);
    popup.shell.prompt();
    await popup.clock.advance(20);
    for (let repeat = 0; repeat < 5; repeat++) await popup.type(RIGHT, 30);
    expect([popup.row(), popup.shell.line]).toEqual([`$ ${LIKELY}`, ""]);
    await popup.clock.advance(200);
    await popup.type(RIGHT);
    expect(popup.shell.line).toBe(LIKELY);
  });

  test("its keys can be rebound, and give way to the popup's", async () => {
    const keybindings = { take_grey_text: ["ctrl+g", "down"], take_grey_word: ["ctrl+t"] };
    const popup = await open({ settings: { keybindings } });
    await popup.type(RIGHT);
    await popup.type("\x14");
    expect([popup.shell.line.trim(), popup.shell.keys]).toEqual(["git", [RIGHT]]);
    await popup.type("\x07");
    expect(popup.shell.line).toBe(LIKELY);
  });

  test("force_grey_text shows it to someone who has turned the shell's own off", async () => {
    const popup = await open({
      state: { declinesGreyText: true },
      settings: { popup: { force_grey_text: true } },
    });
    expect(popup.row()).toBe(`$ ${LIKELY}`);
  });

  test.each([
    ["the shell draws its own", { state: { drawsGreyText: true } }],
    ["the shell's own is turned off", { state: { declinesGreyText: true } }],
    ["it is turned off", { settings: { popup: { grey_text: false } } }],
  ])("where %s, there is none", async (_, options) => {
    const popup = await open(options);
    // Such a shell draws none on an empty line, where a fix may show.
    expect(popup.engine.asked).toEqual(options.state?.drawsGreyText ? [["", { predictOnly: true }]] : []);
    await popup.type("git p");
    await popup.type(RIGHT);
    expect([popup.row(), popup.shell.keys]).toEqual(["$ git p", [RIGHT]]);
  });
});
