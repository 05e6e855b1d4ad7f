import { resolve } from "node:path";
import { type Executor, HeldBack } from "../machine/executor.ts";
import type { Output } from "../machine/machine.ts";
import { inlineCode } from "../machine/policy/inline-code.ts";
import { originOf } from "../specs/custom/origin.ts";
import type { LineContext } from "../specs/line-context.ts";
import { keepsToServers } from "./servers.ts";
import { BadExit, type Trace } from "./trace.ts";

export interface Caller {
  /** The words that the person typed, other than the spec's own names. */
  typed: string[];
  /** The function that builds the command. A word in its source does not count as typed text. */
  code: unknown;
  /** The generator that holds the code, if one does. */
  generator?: object;
  /** The assignments in front of the typed command. */
  assigned?: Record<string, string>;
  /** Where the typed command looks, as after `git -C app`. */
  line?: LineContext;
}

/** The part of the engine's context that running a command needs. */
interface RunContext {
  prompt: { executor: Executor; state: { cwd: string } };
  question: { asked?: boolean; isEarly?: boolean };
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

/** A project's own programs run from its root, unless the line or the command names another folder. */
function folderFor({ code, line }: Caller, given: string | undefined, shellFolder: string): string {
  const folder = line?.cwd ?? shellFolder;
  const root = folder === shellFolder && given === undefined ? originOf(code)?.root : undefined;
  return root ?? resolve(folder, given ?? ".");
}

/** The `executeCommand` that a spec's code is given. */
export function commandRunner(
  { prompt: { executor, state }, question: { asked, isEarly } }: RunContext,
  caller: Caller,
  signal: AbortSignal,
  trace: Trace,
): Fig.ExecuteCommandFunction {
  const origin = originOf(caller.generator ?? caller.code);
  const isOwn = originOf(caller.code) !== undefined;
  const run = async (argv: string[], { cwd: given, env }: Fig.ExecuteCommandInput): Promise<Output> => {
    const cwd = folderFor(caller, given, state.cwd);
    // cobra's `__complete` sees an untrusted folder only on Tab, so Tab must ask again.
    if (argv[1] === "__complete" && !isOwn && !asked) trace.heldBack ||= !(await executor.trust.covers(cwd));
    const network = origin && keepsToServers(argv, origin.network);
    return executor.run(
      { argv, cwd, env, assigned: caller.assigned, asked, isEarly, isOwn, network },
      signal,
    );
  };
  return async (input) => {
    try {
      if (typeof input?.command !== "string")
        throw new HeldBack("a command must be a list of arguments, not a string");
      const given = [input.command, ...(input.args ?? [])].map(String);
      const argv = caller.line?.withOptions(given) ?? given;
      trace.commands.push(
        argv.map((word) => (/^[\w@%+=:,./-]+$/.test(word) ? word : JSON.stringify(word))).join(" "),
      );
      checkTypedText(argv, caller);
      const { stdout, stderr, status } = await run(argv, input);
      trace.stderr += stderr;
      if (status !== 0) trace.problem ??= new BadExit(argv, status, stderr);
      return { stdout: tidy(stdout), stderr: tidy(stderr), status };
    } catch (error) {
      const { code, syscall = "" } = error as NodeJS.ErrnoException;
      const isMissing = code === "ENOENT" && syscall.startsWith("spawn");
      trace.problem = isMissing ? new Error(`${input.command} was not found`) : error;
      trace.heldBack ||= error instanceof HeldBack && error.untilAsked;
      throw error;
    }
  };
}
