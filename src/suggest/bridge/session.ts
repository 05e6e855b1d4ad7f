import { evictOldest } from "../../base/collections.ts";
import type { ShellState } from "../../shells/state.ts";
import type { Candidate, SourceContext } from "../source.ts";
import { toCandidates } from "./candidates.ts";
import { withoutRepositoryCode } from "./guard.ts";
import { launchFor } from "./launch.ts";
import { BridgeProcess, type Launch } from "./process.ts";

export interface Answer {
  candidates: Candidate[];
  cut: boolean;
}

interface Question {
  answer: Promise<Answer>;
  /** Set once the answer has come. */
  settled?: { cut: boolean; at: number };
}

const NO_ANSWER: Answer = { candidates: [], cut: true };

// Answers also end with the prompt. This is for a line that is left standing while the world changes.
const ANSWER_LIFETIME_MS = 30_000;
// The words of one long command, with room for going back.
const MAX_ANSWERS = 24;
// A new question lets the one before it finish if it is about to, since starting again costs up to this much.
const PATIENCE_MS = 400;

const keyOf = (before: string[], prefix: string): string => [...before, prefix].join("\t");

/** Keeps one shell for questions, started at the first, and remembers its answers. */
export class Session {
  private process: BridgeProcess | undefined;
  private launch: Launch | undefined;
  private followed: { state: ShellState; rules: string } | undefined;
  private readonly questions = new Map<string, Question>();
  private newest: Question | undefined;
  private busy: Promise<unknown> | undefined;

  /** Forgets the answers at each new prompt, and the shell too if it would now be started differently. */
  follow(context: SourceContext): void {
    const { state, settings } = context;
    const rules = `${settings.suggest.network} ${context.isTrusted(state.cwd)}`;
    if (this.followed?.state === state && this.followed.rules === rules) return;
    const launch = launchFor(context);
    if (JSON.stringify(launch) !== JSON.stringify(this.launch)) this.close();
    this.questions.clear();
    this.followed = { state, rules };
    this.launch = launch;
  }

  answer(before: string[], prefix: string, context: SourceContext): Promise<Answer> {
    const key = keyOf(before, prefix);
    const known = this.remembered(key);
    if (known) return known.answer;

    const question = {} as Question;
    this.newest = question;
    question.answer = this.ask(question, [...before, prefix.replaceAll(" ", "\\ ")], context);
    this.questions.set(key, question);
    evictOldest(this.questions, MAX_ANSWERS);
    return question.answer;
  }

  /** A whole answer for some start of `typed` that is longer than its stem. */
  narrower(before: string[], stem: string, typed: string): Promise<Answer> | undefined {
    for (let length = typed.length; length > stem.length; length--) {
      const question = this.remembered(keyOf(before, typed.slice(0, length)));
      if (question?.settled?.cut === false) return question.answer;
    }
    return undefined;
  }

  close(): void {
    this.newest = undefined;
    this.process?.close();
  }

  private remembered(key: string): Question | undefined {
    const question = this.questions.get(key);
    return question?.settled && Date.now() - question.settled.at > ANSWER_LIFETIME_MS ? undefined : question;
  }

  private async ask(question: Question, words: string[], context: SourceContext): Promise<Answer> {
    if (this.busy) {
      const impatience = setTimeout(() => this.newest === question && this.process?.close(), PATIENCE_MS);
      await this.busy;
      clearTimeout(impatience);
    }
    if (this.newest !== question || !this.launch) return this.abandon(question);
    if (!this.process?.alive) {
      const launch = await withoutRepositoryCode(this.launch, context);
      if (this.newest !== question) return this.abandon(question);
      this.process = new BridgeProcess(launch, context.trackProcessGroup);
    }
    const reply = this.process.ask(words, context.settings.suggest.generator_timeout_ms);
    this.busy = reply;
    const { matches, cut } = await reply;
    if (this.busy === reply) this.busy = undefined;
    if (cut && this.newest !== question) return this.abandon(question);
    const candidates = await toCandidates(matches, context.state);
    question.settled = { cut, at: Date.now() };
    return { candidates, cut };
  }

  /** A question that gave way to a newer one has no answer worth keeping. */
  private abandon(question: Question): Answer {
    for (const [key, kept] of this.questions) if (kept === question) this.questions.delete(key);
    return NO_ANSWER;
  }
}
