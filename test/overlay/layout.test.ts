import { describe, expect, test } from "vitest";
import { defaultConfig } from "../../src/config/defaults.ts";
import { PRESET_NAMES } from "../../src/config/presets.ts";
import { ICONS } from "../../src/overlay/glyphs.ts";
import { detectCapabilities, followsBackground } from "../../src/overlay/look.ts";
import { displayWidth } from "../../src/parser/width.ts";
import { draw, frameOf, item } from "./support.ts";

const GIT = [
  item("checkout", { hint: "<branch>", description: "Switch branches", matches: [0, 1] }),
  item("cherry-pick", { hint: "<commit>", description: "Apply existing commits", matches: [0, 1] }),
  item("git checkout -b fix", { kind: "history" }),
];
const MANY = Array.from({ length: 40 }, (_, index) =>
  item(`item-${index}`, { description: "word ".repeat(index) }),
);

const linesOf = async (items, options) =>
  (await draw(frameOf(items, options), options?.space?.columns)).lines;

describe("layout", () => {
  test("shows names under the word, with hints, descriptions and the count", async () => {
    expect(await linesOf(GIT, { view: { selected: 1 }, space: { anchorColumn: 6 } })).toEqual([
      "  ╭────────────────────────────────────────────────╮",
      "  │ › checkout <branch>     Switch branches        │",
      "  │ › cherry-pick <commit>  Apply existing commits │",
      "  │ ↺ git checkout -b fix                          │",
      "  ╰────────────────────────────────────────── 2/3 ─╯",
    ]);
  });

  test.each([{}, { borders: false }, { icons: "none" }, { icons: "nerd" }])(
    "names line up with %o",
    async (popup) => {
      const lines = await linesOf(GIT, { popup, space: { anchorColumn: 17 } });
      expect(lines.find((line) => line.includes("cherry")).indexOf("cherry")).toBe(17);
    },
  );

  test.each([
    ["<repository> [directory]", "<repository> …"],
    ["[branch, file, tag or commit]", "[branch, file…]"],
    ["<configuration...>", "<configuration…>"],
    ["<sixteen-letter> <more>", "<sixteen-letter>"],
    ["no brackets in this one", "no brackets in…"],
  ])("the hint %s gives way to a description as %s", async (hint, shown) => {
    const lines = await linesOf([item("clone", { hint, description: "word ".repeat(20) })], {
      popup: { max_width: 72 },
    });
    expect(lines[1].split(/ {2,}/)[0]).toBe(`│ › clone ${shown}`);
  });

  test("slides left at the right edge", async () => {
    const lines = await linesOf(GIT, { space: { anchorColumn: 78 } });
    expect(lines[1]).toMatch(/^ +│ › checkout .*│$/);
    expect(lines[1]).toHaveLength(79);
  });

  test("sheds the description, the footer and the border, down to 20 by 4", async () => {
    const narrow = await linesOf(GIT, { space: { columns: 28, rows: 5 } });
    expect(narrow).toHaveLength(5);
    expect(narrow[1]).toBe("│ › checkout <branch>     │");
    expect(await linesOf(GIT, { space: { columns: 20, rows: 3 } })).toEqual([
      " › checkout        ",
      " › cherry-pick     ",
      " ↺ git checkout -… ",
    ]);
    expect(frameOf(GIT, { space: { rows: 0 } })).toBeUndefined();
    expect(frameOf([])).toBeUndefined();
  });

  test("keeps its place and width while the selection scrolls through the list", async () => {
    const tops = new Set();
    let scroll = 0;
    for (const selected of MANY.keys()) {
      const frame = frameOf(MANY, { view: { selected, scroll } });
      const { lines } = await draw(frame);
      scroll = frame.scroll;
      tops.add(lines[0]);
      expect(scroll).toBe(Math.max(0, selected - 9));
      expect(lines[1 + selected - scroll]).toContain(`item-${selected} `);
      expect(lines[1].endsWith("┃")).toBe(scroll === 0);
      expect(lines[10].endsWith("┃")).toBe(selected === 39);
    }
    expect(tops.size).toBe(1);
  });

  test("the footer holds the whole description", async () => {
    const lines = await linesOf(MANY, { view: { selected: 39 } });
    expect(lines.slice(12).join("").match(/word/g)).toHaveLength(39);
  });

  test("descriptions make room for a long name only once the list has scrolled", async () => {
    const rows = [...MANY, item("a-name-that-is-far-down-the-list", { description: "word" })];
    const column = async (selected) => (await linesOf(rows, { view: { selected } }))[2].indexOf("word");
    expect([await column(undefined), await column(9), await column(10)]).toEqual([12, 12, 38]);
  });

  test("the footer is for what the selected row had to leave out", async () => {
    const lines = async (selected) => (await linesOf(MANY, { view: { selected } })).length;
    expect([await lines(undefined), await lines(2), await lines(20)]).toEqual([12, 12, 15]);
  });

  test("the footer goes first, then the end of the list, and the box last", async () => {
    const shapes = [];
    for (const rows of [1, 2, 3, 4, 5, 6, 12, 13, 14]) {
      const lines = await linesOf(MANY, { space: { rows }, view: { selected: 20 } });
      shapes.push(lines.map((line) => (/item-/.test(line) ? "i" : /─/.test(line) ? "-" : "f")).join(""));
      for (const line of lines) expect(line).toMatch(/^[╭│├╰].*[╮│┃┤╯]$/);
    }
    expect(shapes.join(" ")).toBe("i ii ii- iii- -iii- -iiii- -iiiiiiiiii- -iiiiiiiiii- -iiiiiiiiii-f-");
  });

  test("the short form is a closed box that fits the rows in sight, and counts the rest", async () => {
    expect(await linesOf(MANY, { space: { rows: 6 }, view: { marked: 0 } })).toEqual([
      "╭───────────────────────────╮",
      "│▌› item-0                  ┃",
      "│ › item-1  word            │",
      "│ › item-2  word word       │",
      "│ › item-3  word word word  │",
      "╰───────────────── 36 more ─╯",
    ]);
  });

  test.each([
    [{ space: { rows: 20 } }, /^╰─ Type more, or press Down to choose ─+ 30 more ─╯$/],
    [{ space: { rows: 3 } }, /^╰─ Type more, or press Down to choose ─+ 38 more ─╯$/],
    [{ space: { rows: 2 } }, /^│ Type more, or press Down to choose +39 more │$/],
    [{ space: { rows: 6, columns: 30 } }, /^╰─ Down to choose ─+╯$/],
    [{ space: { rows: 6 }, popup: { borders: false } }, /^ +Type more, or press Down to choose +35 more $/],
  ])("after a Tab that made no choice, the last line says how with %j", async (options, line) => {
    expect((await linesOf(MANY, { ...options, view: { choiceKey: "down" } })).at(-1)).toMatch(line);
  });

  const describedAs = async (descriptions, columns) => {
    const rows = descriptions.map((description, index) => item(`-${index}`, { description }));
    const lines = await linesOf(rows, { space: { columns } });
    return lines.slice(1, rows.length + 1).map((line) => line.slice(8, -1).trim());
  };

  test("descriptions use a wide window, and those that would read alike show where they differ", async () => {
    const ends = ["development group", "optional extra"];
    const wholes = ends.map(
      (end) => `Add the requirements of this project, and of its workspace, to the ${end}`,
    );
    expect(await describedAs(wholes, 110)).toEqual(wholes);
    expect(await describedAs(wholes, 50)).toEqual(ends.map((end) => `…the ${end}`));
  });

  test.each([
    ["Turn off the hook before a push. The default is to run it", "Turn off the hook before a push."],
    ["Push all of the branches, e.g. Main and every other", "Push all of the branches, e.g. Main…"],
    ["Protect the named ref when alone, whatever happens", "Protect the named ref when alone…"],
  ])("%s is cut after a sentence or a word", async (whole, shown) => {
    expect(await describedAs([whole], 50)).toEqual([shown]);
  });

  test("a long name moves no description out of the column", async () => {
    const description = "Says what it does, at some length, as many descriptions do";
    const names = ["--all", "--force-with-lease", "--a-name-that-takes-more-than-half-of-the-row"];
    const rows = names.map((name) => item(name, { description }));
    expect((await linesOf(rows)).slice(1, 4).map((line) => line.indexOf("Says"))).toEqual([24, 24, -1]);
    expect((await linesOf(rows, { view: { selected: 2 } }))[5]).toContain(description);
  });

  test("marks the row that Tab would take, or underlines the start that it would insert", async () => {
    const { lines, cell } = await draw(frameOf(GIT, { view: { marked: 1 } }));
    expect(lines.map((line) => line[1]).join("")).toBe("─ ▌ ─");
    expect(cell(2, 8).isInverse()).toBeFalsy();
    const shared = await draw(frameOf(GIT, { view: { sharedStart: "che" } }));
    const underlined = (row) =>
      [4, 5, 6, 7].map((column) => +!!shared.cell(row, column).isUnderline()).join("");
    expect([1, 2, 3].map(underlined)).toEqual(["1110", "1110", "0000"]);
  });

  test.each([
    ["file", "src/main/java/com/example/shop/v2/Pay%.java", "src/…/shop/v2/Pay1.java"],
    ["file", "src/main/java/PaymentGatewayFactory%.java", "…/PaymentGatewayFactory1.java"],
    ["file", "a-very-long-name-of-a-report-for-2026-0%.csv", "a-very-l…port-for-2026-01.csv"],
    ["file", "packages/shared/team%/src/components/button/index.ts", "packages…team1/src/component…"],
    ["history", "kubectl --context production get pods -n team%", "kubectl …on get pods -n team1"],
  ])("a long %s such as %s is cut so that rows differ", async (kind, pattern, shown) => {
    const rows = [1, 2].map((digit) => item(pattern.replace("%", digit), { kind }));
    const names = (await linesOf(rows, { space: { columns: 36 } }))
      .slice(1, 3)
      .map((line) => line.slice(4, -1).trim());
    expect(names).toEqual([shown, shown.replace(/1(?!.*1)/, "2")]);
  });

  test.each(["string", "STRING", "arg", "value", ""])("a hint of <%s> gets no box", (name) => {
    expect(frameOf([], { notes: { argument: { name, description: "" } } })).toBeUndefined();
  });

  test("shows a free-form argument, a notice and a spinner without any row", async () => {
    const argument = { name: "message", description: "What changed" };
    expect((await linesOf([], { notes: { argument } }))[1]).toBe("  │ <message> What changed │");
    expect((await linesOf([], { notes: { notice: "Run ghostline trust" } }))[1]).toContain(
      "Run ghostline trust",
    );
    const loading = { notes: { loading: true }, view: { spinnerTick: 1 } };
    expect((await linesOf([], loading)).join()).toMatch(/Loading….*⠙/);
    expect(frameOf([], { ...loading, popup: { spinner: false } })).toBeUndefined();
  });

  test.each(["plain", "none"])("marks a dangerous row with icons %s", async (icons) => {
    const lines = await linesOf([item("--force", { dangerous: true, description: "Overwrite" })], {
      popup: { icons },
    });
    expect(lines[1]).toMatch(/! --force +Overwrite/);
    expect(lines[3]).toMatch(/^│ Dangerous\. +│$/);
  });
});

describe("text", () => {
  test("control characters are shown, never sent", async () => {
    const lines = await linesOf([item("a\x1b[2J\n\x9b\u202eb", { kind: "file" })]);
    expect(lines[1]).toContain("a␛[2J␊\ufffd\ufffdb");
  });

  test.each(["6", "11"])("the border is straight on a terminal with Unicode %s widths", async (version) => {
    const names = ["資料", "e\u0301", "👨‍👩‍👧", "❤️", "🇯🇵", "長".repeat(60)];
    const frame = frameOf(names.map((name) => item(name, { description: name, matches: [0] })));
    const { lines, cell } = await draw(frame, 80, version);
    const edge = lines[0].length - 1;
    expect(names.map((_, row) => cell(row + 1, edge).getChars()).join("")).toBe("││││││");
  });

  test.each(["\u200d", "\u0301"])(
    "a description of no width, %j, does not lengthen its row",
    async (description) => {
      const rows = [
        item("a-name-that-fills-the-row", { description }),
        item("b", { hint: "x".repeat(30), description }),
      ];
      const { lines, lastRow } = await draw(frameOf(rows, { space: { columns: 20, rows: 2 } }), 20);
      expect([...lines, lastRow]).toEqual([" › a-name-that-fi… ", " › b xxxxxxxxxxxx… ", 1]);
    },
  );

  test("widths", () => {
    expect(["abc", "資料", "e\u0301", "🙂", "ｶ"].map(displayWidth)).toEqual([3, 4, 1, 2, 1]);
    const glyphs = Object.values(ICONS).flatMap(({ plain, nerd, ascii }) => [plain, nerd, ascii]);
    expect(new Set(glyphs.map(displayWidth))).toEqual(new Set([1]));
  });
});

describe("colour", () => {
  const TERMINALS = ["dark", "light", undefined].flatMap((background) =>
    [false, true].map((fewColors) => ({ background, fewColors })),
  );

  test.each(PRESET_NAMES)(
    "in %s only the row that Tab takes has a bar, which changes once selected",
    async (preset) => {
      for (const terminal of TERMINALS) {
        const bars = async (view) => {
          const { cell } = await draw(frameOf(GIT, { theme: { preset }, terminal, view }));
          const barAt = (part) => (part.isInverse() ? "reverse" : part.getBgColor());
          expect(barAt(cell(1, 2))).toBe(barAt(cell(1, 48)));
          expect([1, 2].map((row) => Boolean(cell(row, 8).isBold()))).toEqual([true, false]);
          return [1, 2, 3].map((row) => barAt(cell(row, 30)));
        };
        const [marked, selected] = [await bars({ marked: 0 }), await bars({ marked: 0, selected: 0 })];
        expect([...marked.slice(1), ...selected.slice(1)]).toEqual([-1, -1, -1, -1]);
        expect(new Set([marked[0], selected[0], -1]).size).toBe(3);
      }
    },
  );

  test.each(TERMINALS)("matched letters stand out on every row with %j", async (terminal) => {
    const { cell } = await draw(frameOf(GIT, { terminal, view: { marked: 0 } }));
    const ink = (part) => [part.getFgColor(), part.isBold(), part.isUnderline()];
    for (const row of [1, 2]) expect(ink(cell(row, 5))).not.toEqual(ink(cell(row, 6)));
  });

  test.each(["dark", undefined])(
    "with 16 colours on %s, the default uses no others, nor bright black",
    (background) => {
      const items = Object.keys(ICONS).map((kind) => item(kind, { kind, description: "x", matches: [0] }));
      const codes = frameOf(items, { popup: { max_visible: 20 }, terminal: { background, fewColors: true } })
        .rows.join("")
        .match(/(?<=[[;])\d\d+(?=[;m])/g);
      expect([...new Set(codes)].sort()).toEqual(["31", "32", "35", "94"]);
    },
  );

  test("where the background is unknown, grey is a middle grey and a bar sets its own text colour", async () => {
    const { cell } = await draw(frameOf(GIT, { terminal: { background: undefined }, view: { marked: 0 } }));
    const parts = [cell(2, 0), cell(2, 30), cell(1, 8), cell(1, 30)];
    expect(parts.map((part) => part.getFgColor())).toEqual([244, 244, 231, 231]);
  });

  test("a style that the person has set is not fitted to the terminal", async () => {
    const theme = { selected: "reverse", match_highlight: "bold fg:13" };
    const { cell } = await draw(frameOf(GIT, { theme, view: { selected: 1 } }));
    expect([cell(1, 4).getFgColor(), Boolean(cell(2, 30).isInverse())]).toEqual([13, true]);
  });

  test.each(PRESET_NAMES)("NO_COLOR leaves %s no colour and a visible selection", async (preset) => {
    const frame = frameOf(GIT, { theme: { preset }, terminal: { color: false }, view: { selected: 0 } });
    expect(frame.rows.join("")).not.toMatch(/[[;]\d\d+[;m]/);
    expect((await draw(frame)).cell(1, 8).isInverse()).toBeTruthy();
  });

  test("a locale that is not UTF-8 gets only ASCII", () => {
    const frame = frameOf([...MANY, item("資料")].reverse(), {
      terminal: { unicode: false },
      popup: { icons: "nerd" },
    });
    expect(frame.rows.join("")).toMatch(/^[\x1b\x20-\x7e]+$/);
  });

  test("styles replace the preset's, in 256 colours where true colour is missing", async () => {
    const theme = { preset: "catppuccin", border: "fg:#ff0000" };
    expect((await draw(frameOf(GIT, { theme }))).cell(0, 0).getFgColor()).toBe(0xff0000);
    expect(
      (await draw(frameOf(GIT, { theme, terminal: { trueColor: false } }))).cell(0, 0).getFgColor(),
    ).toBe(196);
  });

  test("on a light background, descriptions and the border are grey, since dim may leave them black", async () => {
    const { cell } = await draw(frameOf(GIT, { terminal: { background: "light" } }));
    expect([cell(1, 0), cell(1, 30), cell(1, 8)].map((part) => part.getFgColor())).toEqual([250, 242, -1]);
  });

  test("a pair of presets follows the background", () => {
    const theme = { preset: "dark:catppuccin,light:light" };
    expect(frameOf(GIT, { theme })).toEqual(frameOf(GIT, { theme: { preset: "catppuccin" } }));
    expect(frameOf(GIT, { theme, terminal: { background: "light" } })).toEqual(
      frameOf(GIT, { theme: { preset: "light" } }),
    );
    const asks = (preset) => followsBackground({ ...defaultConfig(), theme: { preset } });
    expect([theme.preset, "terminal", "catppuccin"].map(asks)).toEqual([true, true, false]);
  });

  test("capabilities come from the environment", () => {
    expect(detectCapabilities({ LANG: "en_US.utf8", COLORTERM: "truecolor", NO_COLOR: "" })).toEqual({
      color: true,
      trueColor: true,
      fewColors: false,
      unicode: true,
    });
    expect(detectCapabilities({ LANG: "C.UTF-8", LC_ALL: "C", NO_COLOR: "1" })).toEqual({
      color: false,
      trueColor: false,
      fewColors: false,
      unicode: false,
    });
    const terms = ["linux", "xterm-16color", "xterm-color", "xterm-256color", "screen"];
    expect(terms.filter((TERM) => detectCapabilities({ TERM }).fewColors)).toEqual(terms.slice(0, 3));
  });
});
