/**
 * Chooses the grey text: of the ways in which the line may go on, the one that is expected to save the most keys.
 *
 * It follows the model word by word, so it may make a line that was never typed, such as yesterday's command with
 * today's file. The likeliest way is tried first, and another only while it could still be worth more.
 */
import { baseName } from "../../shells/words.ts";
import type { Context } from "../context.ts";
import type { Slot } from "../locate/locate.ts";
import { destroys } from "../rules/danger.ts";
import { Seen } from "./ballot.ts";
import { type Checked, checkGuesses, splitTyped, type Typed, useModel } from "./guesses.ts";
import { likelyLines } from "./lines.ts";
import type { Model } from "./model.ts";
import { withRenumbered } from "./renumbered.ts";
import { END, slotsOf, splitWords } from "./sentence.ts";

/** On an empty prompt, a line must be this likely to be worth a glance. */
const WORTH_A_GLANCE = 0.08;
/** Below this, a line from history as it stands is as good a guess, and costs less to find. */
const WORTH_A_SEARCH = 0.005;
/** A word that has never followed these very words must be this likely to join the line. */
const WORTH_INVENTING = 0.03;
/** How many words are tried at each place. */
const BRANCHES = 3;
/** How many places are looked at for one key. Each is a pass over the recent lines, of about half a millisecond. */
const MAX_PLACES = 14;

const JOINS_COMMANDS = /^(&&|\|\|)$|;$/;

/** Right is a key too. A longer text saves more, but only up to a point: a wrong guess is soon put right by a letter. */
const worthOf = (length: number): number => Math.min(Math.max(0, length - 1), 14) ** 0.6;

interface Way {
  /** The whole line so far, split before its next word. */
  typed: Typed;
  picks: Checked[];
  chance: number;
}

/** The likely rest of the line. `place` is the cursor's, if the sources were asked about it. */
export function greyText(context: Context, slot: Slot | undefined): string | undefined {
  const { before: line, after } = context.question.line;
  const model = after === "" && !/^\s+$|\n/.test(line) ? useModel(context) : undefined;
  const typed = splitTyped(line);
  if (!model || isLeftAlone(typed.words, context)) return undefined;
  const best = new Search(model, line, context, slot).from({ typed, picks: [], chance: 1 });
  if (best?.picks.some(({ verdict }) => verdict === "unknown")) return undefined;
  if (best) return best.typed.before.trimEnd().slice(line.length);
  return line === "" ? undefined : likelyLines(context, slot, 1)[0]?.slice(line.trimStart().length);
}

/** Whether the person has turned suggestions off for the command at the cursor. */
function isLeftAlone(words: string[], { prompt }: Context): boolean {
  const [name = ""] = (slotsOf(words).at(-1)?.command ?? "").split(" ");
  const [program = ""] = (prompt.aliases.get(name) ?? name).split(" ");
  return [name, program].some((each) => prompt.settings.suggest.disabled_commands.includes(baseName(each)));
}

class Search {
  private best: Way | undefined;
  private bestWorth = 0;
  private places = 0;
  private readonly begunWords: number;

  constructor(
    private readonly model: Model,
    private readonly line: string,
    private readonly context: Context,
    private readonly slot: Slot | undefined,
  ) {
    this.begunWords = Math.max(1, splitWords(line).length);
  }

  /** The best way to an end that has been found so far. */
  from({ typed, picks, chance }: Way): Way | undefined {
    if (this.places++ >= MAX_PLACES) return this.best;
    const isUnasked = this.line === "";
    // A further command that the person has not begun is offered only as they have run it.
    const unbegun = typed.words.slice(this.begunWords - 1);
    const mayInvent = typed.prefix !== "" || !unbegun.some((word) => JOINS_COMMANDS.test(word));
    const all = withRenumbered(this.model.after(typed.words), typed.prefix);
    const guesses = checkGuesses(all, typed, this.context, picks.length === 0 ? this.slot : undefined)
      .filter((guess) => isFounded(guess, mayInvent) && !(isUnasked && guess.verdict === "doubtful"))
      .slice(0, BRANCHES);
    for (const guess of guesses) {
      const words = [...typed.words, guess.word];
      const way: Way = {
        typed: { before: `${typed.before}${guess.word} `, words, prefix: "" },
        picks: [...picks, guess],
        chance: chance * guess.chance,
      };
      if (
        way.chance * worthOf(Infinity) <= this.bestWorth ||
        way.chance < (isUnasked ? WORTH_A_GLANCE : WORTH_A_SEARCH)
      )
        break;
      if (guess.word === END) this.consider(way);
      else this.from(way);
    }
    return this.best;
  }

  private consider(way: Way): void {
    const text = way.typed.before.trimEnd();
    const worth = way.chance * worthOf(text.length - this.line.length);
    if (worth <= this.bestWorth) return;
    // A line that destroys is offered only as the person has run it, and only once they have begun it.
    const isVolunteered = this.line === "" || way.picks.some(({ seen }) => seen !== Seen.afterTheseWords);
    if (isVolunteered && destroys(text, this.context.prompt)) return;
    this.best = way;
    this.bestWorth = worth;
  }
}

const isFounded = ({ seen, chance }: Checked, mayInvent: boolean): boolean =>
  seen === Seen.afterTheseWords || (mayInvent && chance >= WORTH_INVENTING);
