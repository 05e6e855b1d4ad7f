import { expect, onTestFinished, test, vi } from "vitest";
import { Announcer } from "../../src/proxy/announcer.ts";

function promptStart(shell: string, ...output: string[]) {
  const announcer = new Announcer();
  announcer.mark({ kind: "command", text: "" });
  for (const chunk of output) announcer.output(Buffer.from(chunk));
  const text = announcer.mark({ kind: "prompt", shell, pid: 1, status: 0, cwd: "/" });
  return /133;([AP].*)\x07$/.exec(text)[1];
}

test("a terminal may erase the prompt on a resize only if the shell draws all of it again", () => {
  expect(["zsh", "fish", "bash"].map((shell) => promptStart(shell))).toEqual(["A", "A", "A;redraw=0"]);
});

test.each([
  [["done\r\n"], "A;redraw=0"],
  [["done\r\n\x1b[0m", "\x1b]0;a title\x1b\\"], "A;redraw=0"],
  [["50%\r\x1b[K"], "A;redraw=0"],
  [["text\x1b[H\x1b[2J"], "A;redraw=0"],
  [["\x1b[?1049h~ ~ ~\x1b[?1049l"], "A;redraw=0"],
  [["one\r\nno newline"], "P;k=i"],
  [["no newline", "\x1b]0;a title\x07"], "P;k=i"],
  [["x".repeat(5000)], "P;k=i"],
])("after %j the mark is %s, so that no terminal moves the cursor", (output, mark) => {
  expect(promptStart("bash", ...output)).toBe(mark);
});

test("Konsole gets no prompt marks, but tmux inside it does", () => {
  onTestFinished(() => void vi.unstubAllEnvs());
  const atPrompt = (env) => {
    for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
    return new Announcer().mark({ kind: "prompt", shell: "zsh", pid: 1, status: 0, cwd: "/" });
  };
  expect(atPrompt({ KONSOLE_VERSION: "250400", TERM_PROGRAM: "", TMUX: "" })).toMatch(/^\x1b\]7;[^\x1b]+$/);
  expect(atPrompt({ TERM_PROGRAM: "tmux" })).toContain("133;A");
});

test("a shell that takes the place of one with marks of its own gets ours", () => {
  const announcer = new Announcer();
  const prompt = (shell, marked) =>
    announcer.mark({ kind: "prompt", shell, marked, pid: 1, status: 0, cwd: "/" });
  expect(prompt("fish", true)).not.toContain("133;A");
  expect(prompt("zsh", false)).toContain("133;A");
});
