/**
 * Which questions the second shell is asked for a word.
 *
 * A completion script takes 10 to 200 ms, so it is not asked on every key. It is asked for the word's stem, such as
 * `--` or `src/`, and that answer serves for as long as one of its words starts with what is typed. Where the typed
 * word parts from all of them, it is asked again up to that letter: some lists, such as hidden files, appear only
 * then, and some are too long to give whole. So `git checkout main` costs one question, and `cat .env` two.
 *
 * Each question is a load, and the chain depends on nothing but the word. A later key finds its answers waiting.
 */

import type { Answer } from "../../../second-shell/answer.ts";
import type { AskContext } from "../../../second-shell/context.ts";
import { inertPrefix } from "../../../second-shell/words.ts";
import type { Completion } from "../../../shells/bridge.ts";
import type { Context } from "../../context.ts";
import { useTask } from "../../loads/task.ts";

export interface Consultation {
  /** Those that have come, each for a longer prefix than the last. */
  answers: Answer[];
  /**
   * `words`: the shell's Tab would choose among `starting`. `none`: it would do nothing.
   * `loose`: it has matches that do not start with the word, as zsh has for `/u/lo`.
   * `default`: the command has no definition, and `isEnough` said not to ask about files.
   * `unknown`: the question could not be put as it is. `failed`: the shell ended or ran out of time.
   */
  outcome: "waiting" | "words" | "none" | "loose" | "default" | "unknown" | "failed";
  starting: Completion[];
}

export interface ConsultOptions {
  graceMs: number;
  /** The list for the stem would be very long. */
  skipsStem: boolean;
  /** Whether the rows so far will do, for a command with no definition. */
  isEnough(): boolean;
}

// Answers also end with the prompt. This is for a line that is left standing while the world changes.
const ANSWER_LIFETIME_MS = 30_000;

/** How many characters of the typed word some completion starts with. */
function longestAgreement(completions: Completion[], typed: string): number {
  let length = 0;
  for (const { word } of completions) {
    while (length < typed.length && word[length] === typed[length] && word.startsWith(typed.slice(0, length)))
      length++;
  }
  return length;
}

/** The start of `typed` that goes one whole character past `length`. */
const onePast = (typed: string, length: number): string =>
  typed.slice(0, length + ((typed.codePointAt(length) ?? 0) > 0xffff ? 2 : 1));

/** The start of a word that decides which list it comes from. One answer then serves each later key. */
export function stemOf(word: string): string {
  return /^.*[/=:,@]|^-{0,2}/s.exec(word)?.[0] ?? "";
}

function askContext({ prompt, question }: Context, signal: AbortSignal): AskContext {
  const { state, settings, machine, executor, services } = prompt;
  const { trackProcessGroup } = services;
  return {
    state,
    settings,
    machine,
    signal,
    trust: executor.trust,
    asked: question.asked,
    trackProcessGroup,
  };
}

export function consult(
  before: string[],
  typed: string,
  context: Context,
  options: ConsultOptions,
): Consultation {
  const { prompt } = context;
  const answers: Answer[] = [];
  const end = (outcome: Consultation["outcome"], starting: Completion[] = []): Consultation => ({
    answers,
    outcome,
    starting,
  });
  const askable = inertPrefix(typed);
  const stem = stemOf(typed);
  // `~name` is for the shell to expand, so it cannot go on the line as a quoted row.
  if (/^~[^/]*$/.test(typed) || askable.length < stem.length || (options.skipsStem && askable === stem))
    return end("unknown");

  // A script may ask a service. Rows that would have waited for it are not worth showing early.
  if (context.question.isEarly) {
    if (options.graceMs > 0) context.notes.heldBack = true;
    return end("waiting");
  }

  for (let prefix = options.skipsStem ? askable : stem; ; ) {
    const asked = prefix;
    const { value: answer, pending } = useTask<Answer>(
      context,
      `shell ${prompt.id} ${[...before, asked].join("\0")}`,
      {
        name: `${prompt.state.shell} completion`,
        forPrompt: true,
        maxAgeMs: ANSWER_LIFETIME_MS,
        graceMs: options.graceMs,
        async run({ signal }, trace) {
          const answer = await prompt.services.secondShell.ask(before, asked, askContext(context, signal));
          trace.heldBack = answer.isHeldBack;
          trace.commands.push(...(answer.refused ?? []).map((command) => `${command} (held back)`));
          return answer;
        },
      },
    );
    // Tab asks again for what was held back, and the old answer stands in until then.
    if (answer && pending && context.question.asked) answers.push(answer);
    if (!answer || (pending && context.question.asked)) return end(pending ? "waiting" : "failed");
    answers.push(answer);
    if (answer.isDefault && options.isEnough()) return end("default");

    const { completions, isCut } = answer;
    const starting = completions.filter(({ word }) => word.startsWith(typed));
    if (starting.length > 0 && !isCut) return end("words", starting);
    if (completions.length === 0 && prefix !== stem && askable === typed) return end("none");
    if (prefix === askable) {
      if (isCut || askable !== typed) return end("unknown");
      return end(completions.length > 0 ? "loose" : "none");
    }
    const agreed = isCut ? prefix.length : longestAgreement(completions, askable);
    // Matches that do not even start with the prefix say nothing about a longer word.
    const isLoose = completions.length > 0 && agreed < prefix.length;
    prefix = isLoose ? askable : onePast(askable, Math.max(agreed, prefix.length));
  }
}
