// What use says about the candidates at one place: this person's habits, and people's in general.
import { baseName } from "../../shells/words.ts";
import { popularAfter } from "../../specs/popularity.ts";
import type { Candidate, Group } from "../candidate.ts";
import type { Context } from "../context.ts";
import type { Slot } from "../locate/locate.ts";
import { chancePoints, everydayPoints, habitPoints, OTHER_FORM_POINTS, popularityPoints } from "./policy.ts";

export interface Habits {
  /** Whether a name may have points, and so is worth looking at however far down its list it is. */
  has(name: string): boolean;
  /** For how much this person uses it, and how likely it is to come next. */
  boost(candidate: Candidate, group: Group): number;
  /** For how much people use it. Of an option's names, the one that is usually typed gets the most. */
  popularity(candidate: Candidate, key: string): number;
}

const NOTHING: ReadonlyMap<string, number> = new Map();

export function habitsAt(place: Slot, { prompt, notes }: Context): Habits {
  const uses = prompt.services.usage.after(place.words);
  const chances = chancesByStart(notes.chances ?? NOTHING);
  const lastNames = new Set([...chances.keys()].map((word) => baseName(word)));
  const places = place.role === "argument" ? popularAfter(place.words) : NOTHING;
  const placeOf = (name: string): number => places.get(name) ?? Number.POSITIVE_INFINITY;
  const usualName = ({ names, kind }: Candidate): string | undefined => {
    const used = names.reduce((most, name) => (uses.here(name) > uses.here(most) ? name : most));
    if (uses.here(used) > 0) return used;
    return kind === "option"
      ? names.find((name) => places.get(name) === Math.min(...names.map(placeOf)))
      : undefined;
  };
  return {
    has: (name) =>
      uses.has(name) ||
      places.has(name) ||
      everydayPoints(name) > 0 ||
      (lastNames.size > 0 && lastNames.has(bare(name))),
    boost(candidate, { from }) {
      const start = place.word.text.slice(0, from);
      let chance = 0;
      if (chances.size > 0)
        for (const name of candidate.names) chance += chances.get(start + bare(name)) ?? 0;
      return habitPoints(uses.weigh(candidate)) + chancePoints(chance);
    },
    popularity(candidate, key) {
      const { kind, names } = candidate;
      if (kind !== "option" && kind !== "subcommand") return 0;
      const best = Math.min(...names.map(placeOf));
      const points = Number.isFinite(best) ? popularityPoints(best) : Math.max(...names.map(everydayPoints));
      return names.length > 1 && (usualName(candidate) ?? key) !== key ? points + OTHER_FORM_POINTS : points;
    },
  };
}

const bare = (name: string): string => (name.length > 1 && /[/=]$/.test(name) ? name.slice(0, -1) : name);

/** A likely `src/cart.ts` speaks for `src/` too, and `--color=auto` for `--color`, though a little less. */
function chancesByStart(chances: ReadonlyMap<string, number>): Map<string, number> {
  const starts = new Map<string, number>();
  const add = (text: string, chance: number): unknown => starts.set(text, (starts.get(text) ?? 0) + chance);
  for (const [word, chance] of chances) {
    add(bare(word), chance);
    for (const { index } of word.matchAll(/(?<=.)[/=](?=.)/g)) add(word.slice(0, index), chance * 0.3);
  }
  return starts;
}
