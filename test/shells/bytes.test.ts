import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { GHOSTLINE, scratch } from "../support/scratch.ts";
import { openTerminal, PROMPT, run, SHELLS, startShell, writeRc } from "../support/shells.ts";

const EVERY_BYTE = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));
const latin1 = (text: string) => Buffer.from(text, "latin1");

const AWKWARD_OUTPUT = Buffer.concat([
  latin1("bare\nLF \xff\xc3( \x1b[2;3H\x1b]8;;file:///a\x1b\\link\x1b]8;;\x07\x1bP+q544e\x1b\\"),
  latin1("\x1b_Gi=1;AAAA\x1b\\\x1b[>1u\x1b[<u\x1b]7707;wrong;input\x07\x1b]770"),
  EVERY_BYTE,
]);
const AWKWARD_INPUT = Buffer.concat([
  latin1("\x1b[<0;3;4M\x1b[M \xff\xfe\x1b[97;5u\x1b[12;1R\x1b]11;rgb:00/00/00\x07\x1bP>|term\x1b\\\x1b[I"),
  EVERY_BYTE,
]);

const lines = (bytes: number) =>
  "0123456789 -abcdefghijklmnopqrstuvwxyz é 資料\n".repeat(Math.ceil(bytes / 49));
const fileIn = (home, name: string) => readFileSync(join(home.home, name));

/** Saves the next `length` bytes of input to `got`, with the terminal raw. */
async function capture(terminal, length: number, before = "") {
  terminal.home.stub(
    "capture",
    `stty raw -echo; printf listening; ${before} head -c ${length} >got; stty sane`,
  );
  terminal.type("capture\r");
  await terminal.waitForLine("listening");
  return async () => {
    await terminal.waitForLine(PROMPT);
    return fileIn(terminal.home, "got");
  };
}

describe.each(SHELLS)("%s", (shell) => {
  test("a program's output arrives byte for byte", async () => {
    const terminal = await startShell(shell);
    terminal.home.write("bytes", AWKWARD_OUTPUT);
    terminal.rendering = false;
    terminal.type("sh -c 'stty raw; cat bytes; read line'\r");
    await terminal.waitFor(() => terminal.bytes.includes(AWKWARD_OUTPUT));
  });

  test("input reaches a program byte for byte", async () => {
    const terminal = await startShell(shell);
    const got = await capture(terminal, AWKWARD_INPUT.length);
    terminal.type(AWKWARD_INPUT);
    expect(await got()).toEqual(AWKWARD_INPUT);
  });

  test("a 2 MB paste reaches a program that is slow to start reading", async () => {
    const terminal = await startShell(shell);
    const text = Buffer.from(`\x1b[200~${lines(2_000_000)}\x1b[201~`);
    const got = await capture(terminal, text.length, "sleep 0.5;");
    terminal.type(text);
    expect((await got()).equals(text)).toBe(true);
  });

  // fish 3 takes quadratic time over a paste, with or without a proxy.
  test.each([1100, shell === "fish" ? 15_000 : 100_000])(
    "a paste of %d bytes at the prompt is whole",
    async (size) => {
      const terminal = await startShell(shell);
      const text = lines(size);
      terminal.type("printf %s '");
      await terminal.waitForLine("%s '");
      terminal.paste(text);
      await run(terminal, "' >got");
      expect(fileIn(terminal.home, "got").toString() === text).toBe(true);
      terminal.type("git chec");
      await terminal.waitForPopup("checkout");
    },
  );

  test("a reply that comes late and in two pieces reaches the rc file that asked", async () => {
    const home = scratch();
    home.stub("ask", "stty raw -echo; printf '\\33]10;?\\7asked'; head -c 18 >got; stty sane");
    writeRc(home, shell, "ask");
    const terminal = openTerminal(home, [GHOSTLINE, "--shell", shell]);
    await terminal.waitForText("asked");
    terminal.type("\x1b]10;rgb:");
    await terminal.waitFor(() => !terminal.pty.backedUp);
    terminal.type("11/22/33\x07");
    await terminal.waitForLine(PROMPT);
    expect(fileIn(home, "got").toString()).toBe("\x1b]10;rgb:11/22/33\x07");
  });

  test("the terminal gets standard marks once, and none of ours", async () => {
    const terminal = await startShell(shell);
    terminal.home.write("a b/file");
    terminal.type("cd 'a b'; false\r");
    await terminal.waitFor(() => terminal.bytes.includes("133;D") && terminal.beforeCursor === PROMPT);
    const output = terminal.bytes.toString();
    const marks = [...output.matchAll(/\x1b\]133;([ACD])/g)].map(([, letter]) => letter);
    expect(marks.join("").replace(/A+/g, "A")).toBe("ACDA");
    expect(output).toMatch(/\x1b\]133;D;1/);
    expect(output).toMatch(/\x1b\]7;file:\/\/[^\x07]*\/a%20b/);
    expect(output).not.toContain("7707");
  });

  test("vim, less and fzf work, and the popup is back after them", async () => {
    const terminal = await startShell(shell);
    // Far more than a terminal's buffers hold. vim takes seconds over a megabyte.
    const text = lines(100_000);
    terminal.type("vim -u NONE -N -n -c 'set paste' got\r");
    await terminal.waitForText('"got"');
    terminal.type("i");
    await terminal.waitForText("INSERT");
    terminal.paste(text.slice(0, -1));
    terminal.type("\x1b:wq\r");
    await terminal.waitForLine(PROMPT);
    expect(fileIn(terminal.home, "got").toString() === text).toBe(true);

    terminal.type("seq 100 | less\r");
    await terminal.waitForRow("23");
    terminal.type("G");
    await terminal.waitForText("(END)");
    terminal.type("q");
    await terminal.waitForLine(PROMPT);

    terminal.type("seq 100 | fzf --height 10 | sed 's/^/picked /'\r");
    await terminal.waitForText("100/100");
    terminal.type("77");
    await terminal.waitForText(" 1/100");
    terminal.key("enter");
    await terminal.waitForRow("picked 77");
    await terminal.waitForLine(PROMPT);
    terminal.type("git chec");
    await terminal.waitForPopup("checkout");
  });
});

test("a widget that asks for the cursor's position gets its own reply, with the popup open", async () => {
  const rc = `where() { local reply; print -n '\\e[6n' >/dev/tty; read -rsd R reply </dev/tty; LBUFFER="at \${reply#*\\[}" }
    zle -N where; bindkey '^G' where`;
  const terminal = await startShell("zsh", { rc });
  terminal.type("git ch");
  await terminal.waitForPopup();
  terminal.key("ctrl+g");
  await terminal.waitForLine(`${PROMPT}at 1;9`);
});

test("the last bytes of a child that exits at once are never lost", async () => {
  const home = scratch();
  const text = "x".repeat(20_000);
  home.write("text", text);
  home.stub("brief", "exec cat text");
  for (let round = 0; round < 40; round++) {
    const terminal = openTerminal(home, [GHOSTLINE, "--shell", "brief"]);
    await terminal.waitForExit();
    expect(terminal.bytes.includes(text), `round ${round}`).toBe(true);
  }
});

test("a terminal that stops reading stops the program, and loses nothing", async () => {
  const terminal = await startShell("bash");
  const text = "0123456789".repeat(800_000);
  terminal.home.write("text", text);
  terminal.rendering = false;
  terminal.pty.pause();
  terminal.type("touch started; cat text; touch ended\r");
  await terminal.waitFor(() => terminal.home.run("sh", ["-c", "test -e started && sleep 0.5"]).status === 0);
  expect(terminal.home.run("test", ["-e", "ended"]).status).toBe(1);
  terminal.pty.resume();
  await terminal.waitFor(() => terminal.bytes.includes("133;D", text.length));
  expect(terminal.bytes.includes(text)).toBe(true);
});
