// The features of a candidate for the word at the cursor. model.ts says how they become a chance.
import { memoize } from "../../base/collections.ts";
import { type HistoryCounts, WordUses } from "../../history/counts.ts";
import { keyOf } from "../../history/entry.ts";
import { baseName } from "../../shells/words.ts";
import { everydaySubcommands, popularAfter, popularPrograms } from "../../specs/popularity.ts";
import { type Candidate, DEFAULT_PRIORITY, type Group } from "../candidate.ts";
import type { Context } from "../context.ts";
import { useCounts } from "../loads/history.ts";
import { kindOf, pathUse, type Slot, takesNamed } from "../locate/slot.ts";
import { type Match, Tier } from "../match/match.ts";
import { shareOf } from "./lines.ts";
import type { Describe, Features } from "./model.ts";
import { ABOUT_NOW, TRAITS } from "./traits.ts";

const { log1p } = Math;
const UNUSED = new WordUses();
const NOTHING: ReadonlyMap<string, number> = new Map();

/** So many points of a spec's priority multiply the odds by e. */
const PRIORITY_PER_UNIT = 6;
/** Too small to change a chance. It only orders rows that are otherwise equal. */
const TIE = 0.001;
/** The place in the order of general use from which popularity adds nothing. */
const LAST_PLACE = 100;

/** What another command might take of a value: the host of `me@web1:logs`, the name of `src/cart.git`, its folder. */
function partsOf(value: string): (string | undefined)[] {
  const name = /([^/:]+?)(?:\.git|\.tar\.\w+|\.tgz|\.zip)?$/.exec(value)?.[1];
  return [name, /^(.+)\.\w+$/.exec(value)?.[1], /^([^:]+)\/./.exec(value)?.[1]].filter(
    (part) => part !== value,
  );
}

/** What the values of the last lines hint at. */
const hintsIn = memoize(({ previous }: HistoryCounts) => {
  const [last = [], beforeLast = []] = previous.map((entry) =>
    entry?.tokens.filter(({ role }) => role === "value").map(({ key }) => key),
  );
  return {
    last: new Set(last),
    parts: new Set([...last, ...beforeLast].flatMap(partsOf)),
  };
});

const isPath = ({ kind }: Candidate): boolean => kind === "file" || kind === "folder";
const isProgram = ({ kind }: Candidate): boolean =>
  kind === "command" || kind === "builtin" || kind === "function" || kind === "alias";

export class WordFeatures {
  private readonly counts: HistoryCounts | undefined;
  private readonly here: ReturnType<HistoryCounts["at"]> | undefined;
  private readonly stored: ReadonlyMap<string, number>;
  private readonly popular: ReadonlyMap<string, number>;
  /** Of the word, without its dashes or its folder. */
  private readonly letters: number;
  /** 1 while the person has no habits with this command, and 0 once they have many. */
  private readonly novelty: number;
  /** How many of the matches the person has never given to this command. They share the chance of such a word. */
  private unseen = 0;
  /** The age, in lines, of the match that they gave it last. */
  private newest: number | undefined;

  constructor(
    private readonly slot: Slot,
    context: Context,
  ) {
    const { line, word, spot } = slot;
    this.counts = useCounts(context);
    this.here = this.counts?.at(line.before.slice(0, word.start).trimStart(), spot);
    this.stored = context.prompt.services.history.ranking.after(spot.command) ?? NOTHING;
    this.popular = slot.role === "argument" && slot.words.length > 0 ? popularAfter(slot.words) : NOTHING;
    this.letters = baseName(word.text).replace(/^-+/, "").length;
    this.novelty = 1 / (1 + (this.here?.total.inCommand.count ?? 0) / 5);
  }

  /** Whether a name may have a high score, and so is worth looking at however far down its list it is. */
  mayRise(name: string, { from }: Group): boolean {
    if (this.popular.has(name) || this.stored.has(name) || everydaySubcommands().has(name)) return true;
    const key = keyOf(from === 0 ? name : this.slot.word.text.slice(0, from) + name);
    return (
      popularPrograms().has(name) ||
      this.here?.words.has(key) === true ||
      this.counts?.values.has(key) === true
    );
  }

  /** Comes before the features, some of which depend on the company that a candidate is in. */
  among(matches: Match[]): void {
    for (const match of matches) {
      const { word, tier, traits } = match;
      const { inCommand } = this.usesOf(word);
      match.isUsed = inCommand.count > 0 || this.counts?.values.has(keyOf(word)) === true;
      if (tier === Tier.prefix && inCommand.count > 0)
        this.newest = Math.min(this.newest ?? inCommand.age, inCommand.age);
      if (tier !== Tier.prefix || traits.includes("option before any dash")) continue;
      if (inCommand.count === 0) this.unseen++;
    }
  }

  of(match: Match): Describe {
    return (features) => {
      const key = keyOf(match.word);
      const uses = this.usesOf(match.word);
      if (uses.inCommand.count > 0) this.addUses(uses, match, features);
      else this.addUnseen(match, features);
      this.addOtherUses(key, uses, match, features);
      this.addPriors(match, uses, features);
    };
  }

  readonly ofNew: Describe = (features) => {
    const { slot, letters } = this;
    const { total = UNUSED, oneOffShare = 0, pathShare = 0 } = this.here ?? {};
    const isFirst = slot.spot.program === "";
    const use = pathUse(slot);
    features.add("new", 1);
    features.add("new program", isFirst);
    features.add("new path to read", kindOf(slot, "path") !== undefined && use === "read");
    // The histories cannot show this, as their files appear too early: see bench/keys/examples.ts.
    if (use === "create") features.prior("new path to make", 1);
    features.add("new path to write", use === "overwrite");
    features.add("new option", slot.word.text.startsWith("-"));
    features.add("new subcommand", takesNamed(slot, "subcommand"));
    features.add("new, with no letter", letters === 0);
    features.add("new, by the letters typed", log1p(letters));
    features.add(
      "new, by the letters typed of a used word",
      this.newest !== undefined && Math.min(letters, 6),
    );
    features.add("new, by the count after the last command", log1p(total.afterStart.afterCommand));
    features.add("new, by the count in this command", log1p(total.inCommand.count));
    features.add("new, by the age of the newest match", log1p(this.newest ?? 0));
    features.add("new, as no match has been used", this.newest === undefined);
    features.add("new, by the share of one-offs", oneOffShare);
    features.add("new, by the share of paths", pathShare);
    // The histories have no such lists to learn this from.
    if (slot.kinds.length > 0 && slot.kinds.every((kind) => kind.kind === "named" && kind.isClosed))
      features.prior("only a listed name can stand here", -2);
  };

  private usesOf(word: string): WordUses {
    return this.here?.words.get(keyOf(word.replace(/=$/, ""))) ?? UNUSED;
  }

  private addUses(uses: WordUses, { candidate, group }: Match, features: Features): void {
    const { afterStart, inCommand } = uses;
    const { total } = this.here as NonNullable<typeof this.here>;
    const all = total.afterStart;
    features.add("share after this start", shareOf(afterStart.count, all.count));
    features.add("recency after this start", 1 / (1 + uses.rank));
    features.add("count after the last command", log1p(afterStart.afterCommand));
    features.add("share after the last two words", shareOf(afterStart.afterGist, all.afterGist));
    features.add("share after the last line", shareOf(afterStart.afterLine, all.afterLine));
    features.add(
      "share after the line before last",
      shareOf(afterStart.afterLineBeforeLast, all.afterLineBeforeLast),
    );
    features.add("share after both", shareOf(afterStart.afterBoth, all.afterBoth));
    features.add("count after the previous word", log1p(uses.afterPrevious));
    features.add("share after the previous word", shareOf(uses.afterPrevious, total.afterPrevious));
    features.add("has followed the previous word", uses.afterPrevious > 0);
    features.add("count lately in this command", log1p(inCommand.lately));
    features.add("log of age in this command", log1p(inCommand.age));
    features.add("in this command on the last line", inCommand.age === 0);
    features.add(
      "in this command on the last line, by the rate of repeats",
      inCommand.age === 0 && (this.counts?.repeatShare ?? 0),
    );
    features.add("used program", this.slot.spot.program === "");
    features.add("only in history", group.holds === "history" && !isPath(candidate));
    features.add("doubtful", candidate.isDoubtful === true);
  }

  private addUnseen({ candidate, group, traits }: Match, features: Features): void {
    const { kind } = candidate;
    const isCounted = !traits.includes("option before any dash");
    features.add("unseen", 1);
    features.add("unseen, by how many are", log1p(this.unseen));
    features.add("unseen, by the share of one-offs", this.here?.oneOffShare ?? 0);
    features.add("unseen subcommand", kind === "subcommand");
    features.add("unseen option", kind === "option" && isCounted);
    features.add("from another command", group.holds === "history");
  }

  private addOtherUses(key: string, uses: WordUses, match: Match, features: Features): void {
    const { candidate, group } = match;
    const { counts, here, slot } = this;
    const popularity = this.popularity(match);
    const kind = isProgram(candidate) ? "program" : candidate.kind;
    // Once the person has used a word, their own habits take the place of everyone's.
    if (uses.inCommand.count === 0) features.add(`popular ${kind}`, popularity);
    else features.add("popular and used, with few habits yet", popularity * this.novelty);
    if (isPath(candidate)) {
      features.add("path where nothing asks for one", group.isDefault === true || group.guess === true);
      features.add("path, by the share of paths", here?.pathShare ?? 0);
      if (pathUse(slot) === "create" && uses.inCommand.count === 0) features.prior("is there already", -2);
    }
    const stored = this.stored.get(isPath(candidate) ? baseName(key) : key) ?? 0;
    features.prior("stored ranking", 4 * log1p(stored));
    if (!counts || !here) return;
    features.add("count of what it starts", log1p(uses.asStart));
    const isOtherName = (name: string): boolean =>
      name !== match.key && this.usesOf(name).inCommand.count > 0;
    features.add(
      "used by another name",
      candidate.names.length > 1 && uses === UNUSED && candidate.names.some(isOtherName),
    );
    if (candidate.kind === "option" || candidate.kind === "subcommand" || slot.spot.program === "") return;
    // The file that was just edited must not lead after `git checkout`, which would undo that.
    if (candidate.kind === "file" && pathUse(slot) === "edit" && takesNamed(slot, "ref")) return;
    const value = counts.values.get(key);
    const hints = hintsIn(counts);
    if (value) {
      features.add("count lately as any value", log1p(value.lately));
      features.add("recency as any value", 1 / (1 + value.age));
    }
    features.add("in the last line, by the rate of that here", hints.last.has(key) && here.carriedShare);
    features.add("part of a recent value", hints.parts.has(key));
  }

  /** From 0 for a name that nobody is known to use. An option goes by the best known of its names. */
  private popularity({ candidate, key, traits }: Match): number {
    const { kind, names } = candidate;
    if (isProgram(candidate)) return fameOf(popularPrograms().get(key));
    if (kind === "subcommand") {
      // `npm r` is an alias that few type, however well known `uninstall` is.
      const name =
        key.length <= 2 || this.popular.has(key)
          ? key
          : (names.find((each) => this.popular.has(each)) ?? key);
      return fameOf(this.popular.get(name)) || fameOf(everydaySubcommands().get(key)) / 4;
    }
    if (kind !== "option") return 0;
    const fame = Math.max(...names.map((name) => fameOf(this.popular.get(name))));
    // Values lead until a dash is typed, and the form that people type leads an option's other names.
    return fame * (traits.includes("option before any dash") ? TIE : 1) + TIE * fameOf(this.popular.get(key));
  }

  private addPriors(
    { candidate, key, tier, traits, closeness, length }: Match,
    uses: WordUses,
    features: Features,
  ): void {
    const { kind, priority = DEFAULT_PRIORITY } = candidate;
    // What speaks against a word in general says little once this person has used it here.
    const doubt = 1 / (1 + 10 * uses.afterPrevious + uses.inCommand.count);
    const general = (score: number): number => (score < 0 ? doubt * score : score);
    features.prior("priority", general((priority - DEFAULT_PRIORITY) / PRIORITY_PER_UNIT));
    for (const trait of traits)
      features.prior(trait, trait in ABOUT_NOW ? TRAITS[trait] : general(TRAITS[trait]));
    const isName = kind === "subcommand" || kind === "option" || isProgram(candidate);
    // `--f` more likely means `--force` than `--follow-tags`, and `main` means `main` and not `main-old`.
    if (isName && this.letters > 0) features.prior("length", (-TIE * key.length) / 100);
    if (!isName && tier === Tier.prefix && length > 0 && keyOf(key).length === length)
      features.prior("typed in full", 1.5);
    // The typist of the histories makes no slips. The more letters fit, the less a loose match is chance.
    if (tier === Tier.prefixInOtherCase) features.prior("other case", -2);
    else if (tier !== Tier.prefix)
      features.prior("loose match", Math.min(0, length - 5) + 8 * (closeness - 1));
  }
}

const fameOf = (place: number | undefined): number =>
  place === undefined ? 0 : Math.max(0.5, Math.log(LAST_PLACE / (1 + place)));
