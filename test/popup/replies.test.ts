// A terminal's reply must reach the shell whole, and never in one read with an Esc, wherever the keys fall around it.
import { describe, expect, test } from "vitest";
import { ESC, openPopup, TAB } from "./support.ts";

const REPLIES = {
  "the cursor's position": "\x1b[2;5R",
  "the terminal's attributes": "\x1b[?62;22c",
  "the keyboard's flags": "\x1b[?0u",
  "a mode": "\x1b[?2026;2$y",
  "a colour": "\x1b]11;rgb:0000/0000/0000\x1b\\",
  "the terminal's version": "\x1bP>|xterm(390)\x1b\\",
};

/** A popup with rows, and a record of what is then sent to the shell. */
async function openList(options = {}) {
  const popup = await openPopup(options);
  await popup.type("git cher");
  const writes = [];
  const { shell, clock } = popup;
  const receive = shell.receive.bind(shell);
  shell.receive = (bytes) => {
    writes.push({ at: clock.now(), text: bytes.toString() });
    if (bytes.includes("24;8~")) receive(bytes);
  };
  /** What a shell that is a tenth of a second late gets, with a line for each read. */
  const reads = () =>
    writes.map(({ at, text }, index) => (at - writes[index - 1]?.at > 100 ? `\n${text}` : text)).join("");
  return { ...popup, reads, sent: () => writes.map(({ text }) => text).join("") };
}

describe.each(Object.entries(REPLIES))("%s", (_, reply) => {
  test.each([0, 1, 10, 24, 26, 60, 400])("comes %d ms after Tab and Esc", async (delay) => {
    // In vi mode, Esc is always the shell's too.
    const popup = await openList({ state: { viMode: true } });
    await (delay === 0 ? popup.type(TAB + ESC + reply) : popup.type(TAB + ESC, delay));
    if (delay > 0) await popup.type(reply);
    await popup.clock.advance(1000);
    expect(popup.shell.line).toBe("git cherry-pick ");
    expect(popup.sent().replace("\x1b[24;8~", "").split(reply).join("+")).toMatch(/^(\x1b\+|\+\x1b)$/);
    expect(popup.reads()).not.toContain(ESC + reply);
  });

  test("does not keep Esc from closing the popup", async () => {
    const popup = await openList();
    await popup.type(ESC + reply);
    expect([popup.below(), popup.sent()]).toEqual(["", reply]);
  });

  test("goes ahead of a held key, in the same read or cut anywhere", async () => {
    for (let cut = 0; cut < reply.length; cut++) {
      const popup = await openList();
      popup.shell.stall(1000);
      await popup.type(`${TAB}x${reply.slice(0, cut || undefined)}`, 100);
      if (cut > 0) await popup.type(reply.slice(cut), 100);
      expect(popup.sent().replace("\x1b[24;8~", ""), `cut at ${cut}`).toBe(reply);
      await popup.clock.advance(1000);
      expect(popup.sent().replace("\x1b[24;8~", ""), `cut at ${cut}`).toBe(`${reply}x`);
    }
  });
});

const [POSITION] = Object.values(REPLIES);

test("keys wait behind a reply that waits, and none is lost when the popup fails", async () => {
  const popup = await openList({ state: { viMode: true } });
  await popup.type(ESC + POSITION, 1);
  await popup.type("k", 1);
  expect(popup.sent()).toBe(ESC);
  await popup.driver.abandon();
  expect(popup.sent()).toBe(`${ESC}${POSITION}k`);
});

test("a shell that asks after each key gets its reply at once after Esc too", async () => {
  const popup = await openList({ state: { viMode: true } });
  for (const keys of ["r", POSITION, ESC]) await popup.type(keys);
  await popup.type(POSITION, 0);
  expect(popup.sent()).toBe(`r${POSITION}${ESC}${POSITION}`);
});
