/**
 * The scorer: a log-linear model that gives each of several choices a chance.
 *
 * A choice has named features, such as how often the word has followed this start of a line. Its score is the sum of
 * each feature's value times its weight, and the chances are the softmax of the scores. One more choice is always
 * there: something new, which none of the others is. It is what lets a chance be low when all the candidates are
 * poor, and so what lets Tab and the grey text stay silent.
 *
 * There is one set of weights for words (words.ts) and one for whole lines (lines.ts). `npm run bench:keys -- --fit`
 * fits them to people's histories. What those cannot teach, such as a trait, is added as a fixed prior.
 */
import FITTED from "./weights.json" with { type: "json" };

export type Weights = Record<"words" | "lines", Record<string, number>>;

export const WEIGHTS: Weights = FITTED;

/** Takes the features of one choice. */
export interface Features {
  add(name: string, value: number | boolean): void;
  /** A part of the score that is not learnt. */
  prior(name: string, score: number): void;
}

export type Describe = (features: Features) => void;

/** One choice, written out for `complete --explain` and for fitting. */
export interface Evidence {
  /** Absent for something new. */
  text?: string;
  features: Record<string, number>;
  /** What each feature and prior adds to the score. */
  points: Record<string, number>;
}

export class Model implements Features {
  private readonly weights: Map<string, number>;
  private sum = 0;

  constructor(weights: Record<string, number>) {
    this.weights = new Map(Object.entries(weights));
  }

  score(describe: Describe): number {
    this.sum = 0;
    describe(this);
    return this.sum;
  }

  add(name: string, value: number | boolean): void {
    if (value) this.sum += Number(value) * (this.weights.get(name) ?? 0);
  }

  prior(_name: string, score: number): void {
    this.sum += score;
  }

  explain(text: string | undefined, describe: Describe): Evidence {
    const evidence: Evidence = { text, features: {}, points: {} };
    const prior = (name: string, score: number): void => {
      if (score !== 0) evidence.points[name] = score;
    };
    const add = (name: string, value: number | boolean): void => {
      if (value) evidence.features[name] = Number(value);
      prior(name, Number(value) * (this.weights.get(name) ?? 0));
    };
    describe({ add, prior });
    return evidence;
  }
}

export interface Scored {
  score: number;
  chance: number;
}

/** Gives each choice its chance. What is left of 1 belongs to something new, which has the score `other`. */
export function softmax(choices: Scored[], other: number): void {
  const most = choices.reduce((highest, { score }) => Math.max(highest, score), other);
  let total = Math.exp(other - most);
  for (const choice of choices) {
    choice.chance = Math.exp(choice.score - most);
    total += choice.chance;
  }
  for (const choice of choices) choice.chance /= total;
}

export interface Scorer {
  words: Model;
  lines: Model;
  /** Sees every set of choices that is scored, with something new last. The fit learns from these. */
  observe?(model: keyof Weights, choices: Evidence[]): void;
}

export const scorerWith = ({ words, lines }: Weights): Scorer => ({
  words: new Model(words),
  lines: new Model(lines),
});
