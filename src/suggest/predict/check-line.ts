// Checks the words of a line that the person has not typed, each in the slot where it would stand.
import { memoize } from "../../base/collections.ts";
import type { Entry, Token } from "../../history/entry.ts";
import { parseLine } from "../../shells/language.ts";
import { baseName } from "../../shells/words.ts";
import type { Context } from "../context.ts";
import { locate } from "../locate/locate.ts";
import { overwrites, type Slot } from "../locate/slot.ts";
import type { Prompt } from "../prompt.ts";
import { mayDestroy } from "../rules/danger.ts";
import { Checker, type Verdict } from "./check.ts";

/** The slot at the end of this text. Undefined where no word belongs, or until its spec has loaded. */
export function guessedSlot(before: string, context: Context): Slot | undefined {
  const { cursor } = parseLine(before, context.prompt.state.shell);
  return cursor && locate({ before, after: "" }, cursor, context, true);
}

interface Checked {
  verdict: Verdict;
  /** The line may destroy something once it has this word. */
  isHarmful: boolean;
  /** Unquoted. */
  text?: string;
}

/** Each key goes over the same later words again, and what is known of those holds for the prompt. */
const checkedAtPrompt = (): Map<Token, Checked> => new Map();
export const harmAtPrompt = (prompt: Prompt): ((entry: Entry) => boolean) =>
  memoize(({ text }: Entry) => mayDestroy(text, prompt));

export function checkToken(entry: Entry, token: Token, context: Context): Checked {
  const { prompt } = context;
  const known = prompt.once(checkedAtPrompt).get(token);
  if (known) return known;
  const { shell } = prompt.state;
  const word = parseLine(`: ${entry.text.slice(token.start, token.end)}`, shell).cursor?.word;
  const slot = guessedSlot(entry.text.slice(0, token.start), context);
  const withoutSlot = !slot && context.loads.isWaiting ? "unknown" : "possible";
  const verdict = slot && word ? new Checker(slot, context).verdictOn(word) : withoutSlot;
  const isHarmful =
    (slot !== undefined && (slot.mayDestroy || (verdict === "file" && overwrites(slot)))) ||
    (prompt.once(harmAtPrompt)(entry) && mayDestroy(entry.text.slice(0, token.end), prompt));
  const checked: Checked = {
    verdict: isLeftAlone(token, prompt) ? "wrong" : verdict,
    isHarmful,
    text: word?.text,
  };
  if (verdict !== "unknown") prompt.once(checkedAtPrompt).set(token, checked);
  return checked;
}

/** Whether the person has turned suggestions off for the word's command. */
function isLeftAlone({ program }: Token, { aliases, settings }: Prompt): boolean {
  const [expanded = ""] = (aliases.get(program) ?? program).split(" ");
  return [program, baseName(expanded)].some((name) => settings.suggest.disabled_commands.includes(name));
}
