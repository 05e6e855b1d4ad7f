import fc from "fast-check";
import { expect, test } from "vitest";
import { displayWidth } from "../../src/parser/width.ts";
import { fuzz } from "../support/fuzz.ts";
import { draw, frameOf, item } from "./support.ts";

const runs = fuzz();

const pieces = [
  "a",
  "word ",
  "/",
  "資",
  "\u0301",
  "🙂",
  "❤️",
  "\u200d",
  "\x1b[31m",
  "\n",
  "\t",
  "\x9b",
  "\u202e",
  "\ud800",
];
const text = fc
  .array(fc.constantFrom(...pieces), { maxLength: 60, size: "max" })
  .map((parts) => parts.join(""));
const items = fc.array(
  fc.record({
    label: text,
    hint: text,
    description: text,
    matches: fc.array(fc.nat(20)),
    dangerous: fc.boolean(),
    kind: fc.constantFrom("subcommand", "file"),
  }),
  { maxLength: 14 },
);
const options = fc.record({
  space: fc.record({
    columns: fc.integer({ min: 1, max: 100 }),
    rows: fc.nat(20),
    anchorColumn: fc.nat(100),
  }),
  popup: fc.record({
    borders: fc.boolean(),
    icons: fc.constantFrom("plain", "none"),
    max_visible: fc.integer({ min: 1, max: 12 }),
    max_width: fc.integer({ min: 10, max: 90 }),
  }),
  terminal: fc.record({ unicode: fc.boolean() }),
  notes: fc.record(
    { loading: fc.boolean(), notice: text, argument: fc.record({ name: text, description: text }) },
    { requiredKeys: [] },
  ),
  view: fc.record(
    {
      selected: fc.nat(13),
      marked: fc.nat(13),
      sharedStart: fc.constantFrom("a", "word"),
      choiceKey: fc.constantFrom("", "down", "ctrl+alt+pagedown"),
      scroll: fc.nat(20),
      spinnerTick: fc.nat(20),
    },
    { requiredKeys: ["scroll"] },
  ),
});

test("any list in any window gives a rectangle that fits and holds no stray control", async () => {
  await fc.assert(
    fc.asyncProperty(items, options, async (rows, given) => {
      const selected = given.view.selected < rows.length ? given.view.selected : undefined;
      const frame = frameOf(
        // Names that differ only in the middle are cut in a way of their own.
        rows.map((row, index) =>
          item(row.label, index % 3 ? row : { ...row, label: `${rows[0].label}${index}${rows[0].label}` }),
        ),
        { ...given, view: { ...given.view, selected } },
      );
      const { columns, rows: height } = given.space;
      if (rows.length > 0 && columns >= 20 && height > 0) expect(frame.visibleItems).toBeGreaterThan(0);
      if (!frame) return;
      expect(frame.rows.length).toBeLessThanOrEqual(height);
      expect(frame.rows.join("").replace(/\x1b\[[\d;]*[mG]/g, "")).not.toMatch(/[\p{Cc}\p{Cs}\u202e]/u);
      const { lines, lastRow } = await draw(frame, columns);
      expect(lastRow).toBe(frame.rows.length - 1);
      const widths = new Set(lines.map(displayWidth));
      expect(widths.size).toBe(1);
      expect([...widths][0]).toBeLessThan(columns);
    }),
    runs,
  );
});
