/**
 * Words that the last command printed. One leads where the argument is of its kind: a file that grep found after
 * `vim `, a failed test after `pytest `. Elsewhere a hash, a number or a URL is offered once it is begun.
 */
import { looksRandom } from "../../history/secrets.ts";
import { quoteText } from "../../shells/language.ts";
import { type Candidate, CandidateList, DEFAULT_PRIORITY, type Group, type Judge } from "../candidate.ts";
import type { Context } from "../context.ts";
import { kindAt } from "../loads/paths.ts";
import { kindOf, pathUse, type Slot, takesNamed } from "../locate/slot.ts";
import { isBegun } from "../predict/check.ts";
import type { Prompt } from "../prompt.ts";
import { useLastRun } from "../recent/last-run.ts";
import { type Printed, printedWords } from "../recent/printed.ts";
import { holds } from "../rules/commands.ts";
import type { Trait } from "../score/traits.ts";
import type { Source } from "./source.ts";

/** How many words are looked at for one key. A path costs a look at the disk. */
const MAX_WORDS = 12;

const wordsAtPrompt = ({ state }: Prompt): Map<string, Printed> =>
  printedWords(state.output ?? "", state.cwd);

export const printed: Source = {
  name: "output",
  stage: "fallback",
  offer(slot, _earlier, context) {
    const { prompt } = context;
    const run =
      prompt.settings.suggest.providers.output && slot.role === "argument" ? useLastRun(context) : undefined;
    const [program = ""] = run?.entry.command.split(" ") ?? [];
    const [expanded = program] = prompt.aliases.get(program)?.split(" ") ?? [];
    // A listing prints every file, and so speaks for none.
    if (!run?.output || slot.argument?.from || holds("listsFolder", expanded)) return undefined;
    const words = prompt.once(wordsAtPrompt);
    const typed = slot.word.text;
    const byTrait = new Map<Trait, Candidate[]>();
    let count = 0;
    for (const word of words.values()) {
      const trait = word.text.startsWith(typed) && word.text !== typed ? traitOf(word, slot) : undefined;
      if (!trait) continue;
      if (count++ === MAX_WORDS) break;
      const candidate =
        word.kind === "path"
          ? pathCandidate(word, slot, context)
          : { names: [word.text], kind: "argument" as const };
      // An earlier line of a compiler's output is the likelier cause.
      if (candidate)
        byTrait.set(trait, [
          ...(byTrait.get(trait) ?? []),
          { ...candidate, priority: DEFAULT_PRIORITY - count },
        ]);
    }
    const groups = [...byTrait].map(
      ([trait, candidates]): Group => ({
        list: CandidateList.of(candidates),
        from: 0,
        holds: "output",
        guess: true,
        matching: "prefix",
        trait,
      }),
    );
    // A listed name, such as a pod or a test, needs no row of its own.
    const judge: Judge = ({ kind, names: [name = ""] }, group) => {
      const word =
        !group.holds && kind !== "subcommand" && kind !== "option" && kind !== "command"
          ? words.get(name)
          : undefined;
      return (
        word && (word.hasFailed ? "has just failed" : word.kind === "name" ? undefined : "was just printed")
      );
    };
    return { groups, judge };
  },
};

function traitOf({ text, kind, line, hasFailed }: Printed, slot: Slot): Trait | undefined {
  const isStarted = isBegun(slot.word.text);
  if (kind === "test")
    return hasFailed && takesNamed(slot, "pytest_ids")
      ? "has just failed"
      : isStarted
        ? "was just printed"
        : undefined;
  if (kind === "path") {
    const isWanted = pathUse(slot) === "read" && !slot.mayDestroy && !text.startsWith("/");
    if (!isWanted || kindOf(slot, "path")?.only)
      return isStarted && pathUse(slot) ? "was just printed" : undefined;
    return line ? "was just printed with its line" : "was just printed";
  }
  if (kind === "url" && takesNamed(slot, "url") && !looksRandom(text)) return "was just printed";
  const takesOnlyNames = takesNamed(slot, "subcommand") || kindOf(slot, "command");
  return isStarted && kind !== "name" && !takesOnlyNames ? "was just printed" : undefined;
}

/** With its position in the editor's own form, as in `vim a.c +2` and `code -g a.c:2:18`. */
function pathCandidate({ text, line, column }: Printed, slot: Slot, context: Context): Candidate | undefined {
  const { cwd, shell } = context.prompt.state;
  const found = text.startsWith("~")
    ? undefined
    : kindAt(text.startsWith("/") ? text : `${cwd}/${text}`, context);
  if (found === "folder") return { names: [text.replace(/\/?$/, "/")], kind: "folder" };
  if (found !== "file" || kindOf(slot, "path")?.only || slot.words.includes(text)) return undefined;
  const file: Candidate = { names: [text], kind: "file" };
  if (!line) return file;
  const quoted = quoteText(text, "", shell);
  const withColons = [quoted, line, column].filter(Boolean).join(":");
  const described = { ...file, description: `Line ${line}` };
  if (holds("takesLineAfter", slot.words)) return { ...described, snippet: `${quoted} +${line}` };
  if (holds("takesLineBefore", slot.words)) return { ...described, snippet: `+${line} ${quoted}` };
  if (holds("takesLineWithColon", slot.words)) return { ...described, snippet: withColons };
  return holds("takesLineWithGoto", slot.words) ? { ...described, snippet: `-g ${withColons}` } : file;
}
