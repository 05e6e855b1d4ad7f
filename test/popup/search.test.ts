import fc from "fast-check";
import { expect, test } from "vitest";
import { answerFrom, DOWN, ENTER, ESC, LEFT, openPopup, TAB, UP } from "./support.ts";

const SEARCH = "\x1f";
const LINES = ["make test", "make build", "git status"];

/** An engine that takes 30 ms to find the lines that hold the query. */
async function open(options = {}) {
  const answer = (line, { search }) => {
    if (search === undefined) return [[2, answerFrom(["status", "stash"], line)]];
    const found = LINES.filter((text) => text.includes(search));
    return [[30, { ...answerFrom(found, { before: "" }), tab: undefined }]];
  };
  return openPopup({ ...options, engine: { answer } });
}

test("the words show at once, and never reach the shell", async () => {
  const popup = await open();
  await popup.type(SEARCH);
  await popup.type("ma", 0);
  expect(popup.below()).toContain("Search history: ma▏");
  await popup.type("ke");
  expect(popup.below()).toMatch(/make test.*make build/s);
  expect([popup.shell.line, popup.below().includes("git status")]).toEqual(["", false]);
});

test.each([
  [`build${ENTER}`, "make build "],
  [`build${TAB}`, "make build "],
  ["build\n", "make build "],
  [`make${DOWN}${ENTER}`, "make build "],
  [`${SEARCH}${SEARCH}${UP}${ENTER}`, "make build "],
  [`make${UP}${ENTER}`, "make test "],
  [`${DOWN}git${ENTER}`, "git status "],
  [`gitx\x7f${ENTER}`, "git status "],
  [`make no\x17build${ENTER}`, "make build "],
  [`no no\x15git${ENTER}`, "git status "],
  [`\x1b[200~make\rb\x1b[201~${ENTER}`, "make build "],
])("%j, typed ahead of the engine, puts %j on the line and runs nothing", async (keys, line) => {
  const popup = await open();
  await popup.type(SEARCH + keys, 500);
  expect([popup.shell.line, popup.shell.ran, popup.shell.keys, popup.below()]).toEqual([line, [], [], ""]);
});

test("with no match, neither Enter nor any other key lets the words out", async () => {
  const popup = await open();
  await popup.type(`${SEARCH}reboot${ENTER}${LEFT}\x01\x04\x0f${ENTER}`, 500);
  expect([popup.shell.line, popup.shell.ran, popup.shell.keys]).toEqual(["", [], []]);
  expect(popup.below()).toBe("Search history: reboot▏  no match");
});

test.each([false, true])("Esc gives back the line and its popup (vi mode: %s)", async (viMode) => {
  const popup = await open({ state: { viMode } });
  await popup.type(`git st${SEARCH}make`);
  expect(popup.below()).toContain("Search: make▏");
  await popup.type(ESC);
  expect([popup.shell.line, popup.shell.keys]).toEqual(["git st", []]);
  expect(popup.below()).toMatch(/^(?!.*Search).*stash/s);
});

test("Ctrl+C ends it, and is the shell's", async () => {
  const popup = await open();
  await popup.type(`git st${SEARCH}make\x03`);
  await popup.type("ls");
  expect([popup.shell.line, popup.shell.ran]).toEqual(["ls", []]);
});

test("on a closed popup the shared key opens it, and then searches it", async () => {
  const popup = await open({ settings: { trigger: { auto_trigger: false } } });
  await popup.type(`git st${SEARCH}`);
  expect(popup.below()).toMatch(/^(?!.*Search).*stash/s);
  await popup.type(SEARCH);
  expect(popup.below()).toContain("Search: ▏");
});

test("a key of its own is the shell's where there is nothing to search", async () => {
  const popup = await open({
    settings: { trigger: { auto_trigger: false }, keybindings: { search: ["ctrl+t"] } },
  });
  await popup.type("git st\x14");
  expect([popup.shell.keys, popup.below()]).toEqual([["\x14"], ""]);
});

test("a query that is wider than the window shows its end, on one row", async () => {
  const popup = await open();
  await popup.type(`${SEARCH}${"資料".repeat(40)}end`);
  expect(popup.below()).toMatch(/^Search history: [資料 ]+end▏[^\n]*$/);
});

test("at any pace of keys and shell, nothing typed into a search reaches the shell, and no paint is left", async () => {
  // The query starts with a digit that no line has, so no Enter finds a result and ends the search.
  const key = fc.constantFrom(
    "make",
    ENTER,
    TAB,
    DOWN,
    UP,
    LEFT,
    SEARCH,
    "\x1b[Z",
    "\x04",
    "\x1b[200~a\r\x1b[201~",
  );
  const steps = fc.array(fc.tuple(key, fc.constantFrom(0, 1, 30, 700)), { maxLength: 12 });
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom("", "git s"),
      steps,
      fc.constantFrom(1, 120, 600),
      async (line, keys, echoMs) => {
        const popup = await open();
        popup.shell.echoMs = echoMs;
        await popup.type(`${line}${SEARCH}9`, 0);
        for (const [bytes, wait] of keys) await popup.type(bytes, wait);
        await popup.clock.advance(5000);
        await popup.type(ESC, 1000);
        await popup.driver.abandon();
        expect([popup.shell.line, popup.shell.ran, popup.shell.keys, popup.below()]).toEqual([
          line,
          [],
          [],
          "",
        ]);
      },
    ),
    { seed: 1, numRuns: 30 },
  );
});
