import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { defaultConfig } from "../../src/config/defaults.ts";
import { step } from "../../src/popup/step.ts";
import { fuzz } from "../support/fuzz.ts";
import { answerFrom, DOWN, ENTER, ESC, LEFT, openPopup, RIGHT, TAB, UP } from "./support.ts";

const slowly = (delay, words) => ({ answer: (line) => [[delay, answerFrom(words, line)]] });
const listed = (popup) =>
  popup.engine.asked.filter(([, options]) => !options.predictOnly).map(([line]) => line);

function deepFreeze(value) {
  if (typeof value !== "object" || value === null || Buffer.isBuffer(value)) return value;
  for (const part of Object.values(value)) deepFreeze(part);
  return Object.freeze(value);
}

const line = (before) => ({ before, after: "", earlier: "" });
const output = (shown) => ({ kind: "output", line: shown, drawing: { editing: true } });
const typed = (text, at) => ({ kind: "sent", key: { kind: "text", text, bytes: Buffer.from(text), at } });
const pressed = (name, at) => ({ kind: "sent", key: { kind: "key", name, bytes: Buffer.alloc(1), at } });

/** Takes steps from an empty prompt, with everything frozen so that a change in place would throw. */
function stepper(setup) {
  let state = {
    kind: "running",
    setup: { config: defaultConfig(), delayMs: 0, drawsGreyText: true, ...setup },
  };
  const next = (event, now) => {
    const result = step(deepFreeze(state), deepFreeze(event), now);
    state = result.state;
    return result;
  };
  for (const event of [{ kind: "prompt" }, { kind: "hooks", hooks: "ready" }, output(line(""))])
    next(event, 0);
  return next;
}

test("step changes nothing that it is given, and says when to wake it", () => {
  const config = defaultConfig();
  config.trigger.delay_ms = 100;
  const next = stepper({ config });
  next(typed("g", 10), 10);
  expect(next(output(line("g")), 11).wakeAt).toBe(110);
  expect(next({ kind: "tick" }, 109).effects).toEqual([]);
  expect(next({ kind: "tick" }, 110).effects).toEqual([
    { kind: "suggest", request: { line: line("g"), options: {}, at: 110 } },
  ]);
  expect(next({ kind: "command" }, 111)).toMatchObject({ effects: [{ kind: "cancel" }], wakeAt: undefined });
});

test("fish 4 is asked for an unknown line once, and only after it has drawn the key", () => {
  const next = stepper({ answersSignal: true });
  next(output(undefined), 5);
  next(typed("g", 10), 10);
  expect(next({ kind: "tick" }, 100).effects).toEqual([]);
  expect(next(output(undefined), 200).wakeAt).toBe(205);
  expect(next({ kind: "tick" }, 205).effects).toEqual([{ kind: "signal" }]);
  expect(next(output(undefined), 206).wakeAt).toBeUndefined();
});

test("fish 4 is asked about keys that came before its first state was read", () => {
  const next = stepper({ answersSignal: false });
  next(output(undefined), 5);
  next(typed("g", 10), 10);
  const { state } = next(output(undefined), 11);
  expect(next({ kind: "tick" }, 20).effects).toEqual([]);
  next({ kind: "setup", setup: { ...state.setup, answersSignal: true } }, 30);
  expect(next({ kind: "tick" }, 30).effects).toEqual([{ kind: "signal" }]);
});

test("text on a later line counts as typed, though it is first seen together with the newline", () => {
  const next = stepper({});
  next(output(line("git ^")), 5);
  next({ kind: "sent", key: { kind: "key", name: "enter", bytes: Buffer.from("\r"), at: 10 } }, 10);
  next(typed("st", 11), 11);
  next(output(line("git ^\n  st")), 12);
  expect(next({ kind: "tick" }, 12).effects).toMatchObject([
    { kind: "suggest", request: { line: line("git ^\n  st") } },
  ]);
});

test("fish 4 is asked again when it draws past the line that it reported", () => {
  const next = stepper({ answersSignal: true });
  next(output(undefined), 5);
  next(typed("ab", 10), 10);
  next(output(undefined), 11);
  expect(next({ kind: "tick" }, 16).effects).toEqual([{ kind: "signal" }]);
  next(output(line("a")), 17);
  expect(next(output(undefined), 18).wakeAt).toBe(23);
  expect(next({ kind: "tick" }, 23).effects).toContainEqual({ kind: "signal" });
});

test.each([[["", "cd orch"]], [["cd orch"]], [["c", "cd o", "cd orch"]]])(
  "text typed while Ctrl+U is still at work gets its own rows, with the echoes %j",
  (echoes) => {
    const next = stepper({});
    next(output(line("cd orchard/")), 5);
    next(pressed("ctrl+u", 10), 10);
    next(output(line("cd orchard/")), 11);
    next(typed("cd orch", 12), 12);
    for (const echo of echoes) next(output(line(echo)), 13);
    expect(next({ kind: "tick" }, 13).state.menu.list.request.line).toEqual(line("cd orch"));
  },
);

test("a draw does not make the line known while its report is yet to come", () => {
  const next = stepper({});
  next(output(line("git st")), 5);
  next(pressed("ctrl+u", 10), 10);
  next({ ...output(line("git st")), drawing: { editing: true, awaited: "report" } }, 11);
  next(typed("git st", 12), 12);
  expect(next({ kind: "tick" }, 12).effects).toEqual([]);
  next(output(line("git st")), 13);
  expect(next({ kind: "tick" }, 13).effects).toMatchObject([
    { kind: "suggest", request: { line: line("git st") } },
  ]);
});

test("no wake-up is lost, wherever the process stalls past it", async () => {
  for (let stallsAt = 1, looks = 1; stallsAt <= looks; stallsAt++) {
    const settings = { trigger: { delay_ms: 100 }, popup: { grey_text: false } };
    const popup = await openPopup({ settings });
    looks = 0;
    popup.clock.now = () => (popup.clock.time += ++looks === stallsAt ? 150 : 0);
    await popup.type("git st", 1000);
    expect(popup.below(), `stalled at look ${stallsAt}`).toContain("status");
  }
});

describe("with the shell behind", () => {
  test("Tab acts on the line as typed, and later keys keep their order", async () => {
    const popup = await openPopup();
    await popup.type("git pu");
    popup.shell.stall(400);
    await popup.type(`s${TAB}one${ENTER}`, 600);
    expect(popup.shell.ran).toEqual(["git push one"]);
  });

  test("the engine starts on the line that is expected, and its rows wait for the echo", async () => {
    const popup = await openPopup();
    popup.shell.stall(100);
    await popup.type("git st");
    expect([listed(popup), popup.below()]).toEqual([["git st"], ""]);
    await popup.clock.advance(60);
    expect(popup.below()).toContain("status");
  });

  test.each([
    ["Tab", TAB],
    ["Enter", DOWN + ENTER],
    ["typing", "ard/"],
  ])("after %s, the next rows wait until the reported line is drawn", async (_, keys) => {
    const answer = (line) => [
      [2, answerFrom([line.before.includes("/") ? "orchard/pear/" : "orchard/"], line)],
    ];
    const popup = await openPopup({ engine: { answer } });
    await popup.type("cd orch", 500);
    popup.shell.drawMs = 150;
    await popup.type(keys, 140);
    expect([popup.row(), popup.below().includes("pear")]).toEqual(["$ cd orch", false]);
    await popup.clock.advance(20);
    expect([popup.row(), popup.below().includes("pear")]).toEqual(["$ cd orchard/", true]);
  });

  test("output that comes before the echo puts back the rows that were up, and not the next ones", async () => {
    const popup = await openPopup();
    await popup.type("git pu");
    popup.shell.stall(100);
    await popup.type("s", 20);
    popup.shell.output("\x1b[J");
    expect([popup.row(), popup.below().match(/pu\w+/g)]).toEqual(["$ git pu", ["pull", "push"]]);
    await popup.clock.advance(100);
    expect([popup.row(), popup.below().match(/pu\w+/g)]).toEqual(["$ git pus", ["push"]]);
  });

  test("a line that is typed and run in one read never reaches the engine", async () => {
    const popup = await openPopup();
    await popup.type(`git st${ENTER}`);
    expect([popup.shell.ran, listed(popup)]).toEqual([["git st"], []]);
  });

  test("if the line was not what it seemed, the row is worked out again for the true one", async () => {
    const popup = await openPopup();
    await popup.type("git st");
    popup.shell.line = "g st";
    await popup.type(TAB);
    expect(popup.shell.line).toBe("g status ");
  });

  test("a shell that never answers gets the Tab after three seconds, and the keys behind it", async () => {
    const popup = await openPopup();
    await popup.type("git st");
    popup.shell.answers = false;
    await popup.type(`${TAB}x`, 2990);
    expect(popup.shell.keys).toEqual([]);
    await popup.clock.advance(20);
    expect([popup.shell.keys, popup.shell.line, popup.shell.edit]).toEqual([[TAB], "git stx", undefined]);
    expect(popup.log).toEqual([expect.stringContaining("did not answer")]);
  });
});

describe("with the engine behind", () => {
  test("rows for a line that is gone are never shown or inserted", async () => {
    const answer = (line) => [[line.before === "git p" ? 100 : 5, answerFrom(["pull", "push"], line)]];
    const popup = await openPopup({ engine: { answer } });
    await popup.type("git p", 10);
    await popup.type("us", 150);
    expect(popup.below()).not.toContain("pull");
    await popup.type(TAB);
    expect(popup.shell.line).toBe("git push ");
  });

  test("earlier rows stay up for a moment, so that it does not blink", async () => {
    const popup = await openPopup();
    await popup.type("git c");
    Object.assign(popup.engine, slowly(500, ["checkout"]));
    await popup.type("h", 190);
    expect(popup.below()).toContain("clone");
    await popup.clock.advance(20);
    expect(popup.below()).toBe("");
  });

  test("late rows go under the selection, and Tab still takes the selected one", async () => {
    const answer = (line) => [
      [2, answerFrom(["one", "two"], line, { loading: true })],
      [500, answerFrom(["late", "two", "one"], line)],
    ];
    const popup = await openPopup({ engine: { answer } });
    await popup.type("x ");
    await popup.type(DOWN + DOWN, 600);
    expect(popup.below().match(/▌?› \w+/g)).toEqual(["› one", "▌› two", "› late"]);
    await popup.type(TAB);
    expect(popup.shell.line).toBe("x two ");
  });

  test.each([
    ["a better row within 300 ms", ["early"], 250, {}, "x better "],
    ["the row that it has after that", ["early"], 400, {}, "x early "],
    ["a first row within a second", [], 900, {}, "x better "],
    ["nothing after that", [], 1100, {}, "x "],
    ["a late row over a guess", ["guess"], 2500, { tab: { single: { kind: "shell" } } }, "x better "],
  ])("Tab takes %s", async (_, early, delay, more, line) => {
    const answer = (asked) => [
      [2, answerFrom(early, asked, { loading: true, ...more })],
      [delay, answerFrom(["better"], asked)],
    ];
    const popup = await openPopup({ engine: { answer } });
    await popup.type(`x ${TAB}`, 3000);
    expect([popup.shell.line, popup.shell.keys]).toEqual([line, line === "x " ? [TAB] : []]);
  });

  test("Tab has one deadline, however the time is spent", async () => {
    const popup = await openPopup({ engine: { answer: () => [] } });
    popup.shell.stall(900);
    await popup.type(`x ${TAB}`, 2990);
    expect(popup.shell.keys).toEqual([]);
    await popup.clock.advance(20);
    expect([popup.shell.keys, popup.log]).toEqual([[TAB], []]);
  });

  test("a slow engine does not make the shell seem deaf", async () => {
    const popup = await openPopup({ engine: slowly(2990, ["status"]) });
    popup.shell.echoMs = 5;
    await popup.type(`x ${TAB}`, 2980);
    popup.shell.stall(300);
    await popup.clock.advance(400);
    expect([popup.shell.line, popup.log]).toEqual(["x status ", []]);
  });

  test("Ctrl-C lets go of a held Tab at once", async () => {
    const popup = await openPopup({ engine: { answer: () => [] } });
    await popup.type(`x ${TAB}`, 100);
    await popup.type("\x03", 5);
    expect([popup.shell.keys, popup.shell.line]).toEqual([[TAB], ""]);
  });

  test("after a fault, held keys reach the shell and nothing more is drawn or sent", async () => {
    const popup = await openPopup({ engine: slowly(200, ["status"]) });
    await popup.type(`x ${TAB}y`, 100);
    popup.shell.receive = vi.fn();
    await popup.driver.abandon();
    await popup.clock.advance(5000);
    expect(popup.shell.receive.mock.calls).toEqual([[Buffer.from(`${TAB}y`)]]);
    expect(popup.below()).toBe("");
  });

  test("an open popup at rest has no timer", async () => {
    const popup = await openPopup();
    await popup.type("git c", 500);
    expect([popup.below() !== "", popup.clock.pending]).toEqual([true, 0]);
  });
});

describe("the list for the next space", () => {
  test("is asked for once a name is whole, and is up before the echo, where it will stay", async () => {
    const popup = await openPopup({ engine: slowly(30, ["status", "stash"]) });
    await popup.type("git stas", 100);
    await popup.type("h", 100);
    expect(listed(popup)).toEqual(["git stas", "git stash", "git stash "]);
    expect(popup.below()).not.toContain("status");
    popup.shell.stall(100);
    await popup.type(" ", 0);
    const early = popup.below();
    expect([popup.shell.line, early]).toEqual(["git stash", expect.stringContaining("status")]);
    await popup.clock.advance(500);
    expect([popup.shell.line, popup.below()]).toEqual(["git stash ", early]);
    // Only the second request for that line may ask a service.
    expect(
      popup.engine.asked.filter(([line]) => line === "git stash ").map(([, options]) => options.isEarly),
    ).toEqual([true, undefined]);
  });

  test("is not shown if it lacks the values that would lead it", async () => {
    const answer = (line, { isEarly }) => {
      const { items, ...rest } = answerFrom(["logs", isEarly ? "--follow" : "web"], line);
      return [
        [30, { ...rest, items: items.map((item) => ({ ...item, kind: "argument" })), heldBack: isEarly }],
      ];
    };
    const popup = await openPopup({ engine: { answer } });
    await popup.type("kubectl logs", 200);
    await popup.type(" ", 5);
    expect(popup.below()).not.toContain("--follow");
    await popup.clock.advance(100);
    expect(popup.below()).toContain("web");
  });

  test.each([
    ["another key", 0, "x"],
    ["a long pause", 6000, " "],
  ])("is not used after %s", async (_, pause, key) => {
    const popup = await openPopup({ engine: slowly(2, ["stash"]) });
    await popup.type("git stash", 50 + pause);
    await popup.type(key);
    expect(listed(popup)).toEqual(["git stash", "git stash ", `git stash${key}`]);
  });
});

describe("on a link with a delay", () => {
  test("a Tab that comes before the shell's state waits for it", async () => {
    const popup = await openPopup({ link: { delayMs: 100 } });
    await popup.type(`git st${TAB}x`, 1000);
    expect([popup.shell.line, popup.shell.keys]).toEqual(["git status x", []]);
  });

  test.each([20, 150])("so does one that comes %i ms before the prompt has ended", async (early) => {
    const popup = await openPopup({ link: { delayMs: 100 }, promptGapMs: 10 + early });
    await popup.type(`git st${TAB}x`, 1000);
    expect([popup.shell.line, popup.shell.keys]).toEqual(["git status x", []]);
  });

  test("every wait grows with it", async () => {
    const popup = await openPopup({ link: { delayMs: 1500 }, engine: slowly(1600, ["status"]) });
    await popup.type(`git st${TAB}`, 12_000);
    expect([popup.shell.line, popup.log]).toEqual(["git status ", []]);
  });

  test.each([
    ["arrives before the key, it takes one round trip", 50, 120],
    ["is overtaken by the key, the key is sent again", 180, 340],
  ])("if the edit %s", async (_, arrivesAfter, doneAfter) => {
    const writeEdit = (from, to) =>
      new Promise((resolve) => {
        popup.clock.after(arrivesAfter, () => Object.assign(popup.shell, { edit: { from, to } }));
        popup.clock.after(arrivesAfter + 50, resolve);
      });
    const popup = await openPopup({ link: { delayMs: 100, writeEdit } });
    await popup.type("git st", 500);
    await popup.type(TAB, doneAfter);
    expect([popup.shell.line, popup.shell.edit, popup.shell.keys]).toEqual(["git status ", undefined, []]);
  });

  test("no edit key follows the end of the prompt, and a write that ends later is withdrawn", async () => {
    const popup = await openPopup({ link: { delayMs: 100 } });
    await popup.type("git st", 500);
    await popup.type(TAB, 5);
    popup.shell.receive = vi.fn();
    popup.driver.output([{ kind: "command", text: "vim" }], () => {});
    await popup.clock.advance(500);
    expect([popup.shell.receive.mock.calls, popup.shell.edit]).toEqual([[[Buffer.from(TAB)]], undefined]);
  });
});

test("however early a Tab follows the prompt, and however its line is split, it completes", async () => {
  const pace = fc.constantFrom(0, 1, 4, 12, 30, 100, 250);
  const pauses = fc.array(fc.option(pace, { freq: 2 }), { minLength: 7, maxLength: 7 });
  await fc.assert(
    fc.asyncProperty(
      pauses,
      pace,
      pace,
      pace,
      pace,
      async (waits, promptGapMs, delayMs, echoMs, engineMs) => {
        const popup = await openPopup({
          link: { delayMs },
          promptGapMs,
          engine: slowly(engineMs, ["status"]),
        });
        popup.shell.echoMs = echoMs;
        let unsent = "";
        for (const [at, key] of [...`git st${TAB}`].entries()) {
          unsent += key;
          if (waits[at] === null) continue;
          await popup.type(unsent, waits[at]);
          unsent = "";
        }
        await popup.type(`${unsent}x`, 5000);
        expect([popup.shell.line, popup.shell.keys]).toEqual(["git status x", []]);
      },
    ),
    fuzz(200),
  );
});

test("at any pace of keys, shell and engine, no text is lost or reordered, and no paint is left behind", async () => {
  const key = fc.constantFrom(
    "1",
    "2",
    "3",
    " ",
    "git c",
    TAB,
    TAB,
    DOWN,
    UP,
    RIGHT,
    LEFT,
    ENTER,
    ESC,
    "\x1b[Z",
    "\x1f",
  );
  const pause = fc.constantFrom(0, 1, 4, 30, 250, 700);
  const pace = fc.constantFrom(1, 8, 120, 600);
  const steps = fc.array(fc.tuple(key, pause), { minLength: 15, maxLength: 30 });
  await fc.assert(
    fc.asyncProperty(steps, pace, pace, async (keys, echoMs, engineMs) => {
      const answer = (asked) => [
        [engineMs, answerFrom(["checkout", "cherry"], asked, { loading: true, prediction: "GREY" })],
        [engineMs * 2, answerFrom(["clone", "checkout", "cherry"], asked, { prediction: "GREY" })],
      ];
      // A search keeps its words from the shell on purpose, and has a property of its own.
      const popup = await openPopup({ engine: { answer }, settings: { keybindings: { search: [] } } });
      popup.shell.echoMs = echoMs;
      // Straight after ESC, a key would be its Alt form.
      for (const [bytes, wait] of keys) await popup.type(bytes, bytes === ESC ? 600 + wait : wait);
      await popup.type(ENTER + ENTER, 60_000);
      await popup.driver.abandon();
      const { ran, line: left, keys: others } = popup.shell;
      const digits = (texts) =>
        texts
          .join("")
          .replace(/\x1b\[[\d;]*./g, "")
          .replace(/\D/g, "");
      expect([digits([...ran, left]), others.join("").includes("24;8"), popup.log]).toEqual([
        digits(keys.map(([bytes]) => bytes)),
        false,
        [],
      ]);
      expect(popup.allRows().join("").replace(/[$ ]/g, "")).toBe([...ran, left].join("").replaceAll(" ", ""));
    }),
    fuzz(30),
  );
});
