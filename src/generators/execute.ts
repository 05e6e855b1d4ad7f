import { resolve } from "node:path";
import { HeldBack } from "../machine/executor.ts";
import { inlineCode } from "../machine/policy/inline-code.ts";
import type { LineContext } from "../specs/line-context.ts";
import type { Context } from "../suggest/context.ts";
import type { Trace } from "../suggest/loads/task.ts";
import { isOwnCode } from "./own-code.ts";

export interface Caller {
  /** The words that the person typed, other than the spec's own names. */
  typed: string[];
  /** The function that builds the command. What its source holds was not typed. */
  code: unknown;
  /** The assignments in front of the typed command. */
  assigned?: Record<string, string>;
  /** Where the typed command looks, as after `git -C app`. */
  line?: LineContext;
}

const WORD_CHARACTER = /[\w-]/;

/** Whether the text holds the word as a whole, and not just its letters inside a longer one. */
function holdsWord(text: string, word: string): boolean {
  if (!/^[\w-]+$/.test(word)) return text.includes(word);
  const isEdge = (at: number): boolean => !WORD_CHARACTER.test(text[at] ?? "");
  for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + 1)) {
    if (isEdge(at - 1) && isEdge(at + word.length)) return true;
  }
  return false;
}

/** Typed text may be a program's argument, but never the program, its code or an option. */
function checkTypedText(argv: string[], { typed, code }: Caller): void {
  if (typeof code !== "function") return;
  const script = inlineCode(argv) ?? "";
  const isOption = (word: string): boolean =>
    word === typed.at(-1) &&
    word.startsWith("-") &&
    argv.indexOf(word) > 0 &&
    !argv.slice(0, argv.indexOf(word)).includes("--");
  const suspects = typed.filter(
    (word) => word !== "" && (word === argv[0] || holdsWord(script, word) || isOption(word)),
  );
  if (suspects.some((word) => !holdsWord(String(code), word))) throw new HeldBack("it would run typed text");
}

/** Specs count on this: no CR, and no newline at either end. */
function tidy(output: string): string {
  const text = output.replaceAll("\r\n", "\n").replace(/^\n+/, "");
  let end = text.length;
  while (text[end - 1] === "\n") end--;
  return text.slice(0, end);
}

/** The `executeCommand` that a spec's code is given. */
export function commandRunner(
  context: Context,
  caller: Caller,
  signal: AbortSignal,
  trace: Trace,
): Fig.ExecuteCommandFunction {
  return async (input) => {
    try {
      if (typeof input?.command !== "string")
        throw new HeldBack("a command must be a list of arguments, not a string");
      const { line } = caller;
      const given = [input.command, ...(input.args ?? [])].map(String);
      const argv = line?.withOptions(given) ?? given;
      trace.commands.push(
        argv.map((word) => (/^[\w@%+=:,./-]+$/.test(word) ? word : JSON.stringify(word))).join(" "),
      );
      checkTypedText(argv, caller);
      const { stdout, stderr, status } = await context.prompt.executor.run(
        {
          argv,
          cwd: line ? resolve(line.cwd, input.cwd ?? ".") : input.cwd,
          env: input.env,
          assigned: caller.assigned,
          asked: context.question.asked,
          isOwn: isOwnCode(caller.code),
        },
        signal,
      );
      if (status !== 0)
        trace.problem ??= `exit status ${status}${stderr && `: ${stderr.trim().split("\n")[0]}`}`;
      return { stdout: tidy(stdout), stderr: tidy(stderr), status };
    } catch (error) {
      trace.problem = error;
      trace.heldBack ||= error instanceof HeldBack && error.untilAsked;
      throw error;
    }
  };
}
