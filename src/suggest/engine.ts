import type { Settings } from "../config/settings.ts";
import { OutputCache } from "../generators/cache.ts";
import { History } from "../history/history.ts";
import type { Machine } from "../machine/machine.ts";
import { SecondShell } from "../second-shell/second-shell.ts";
import { expandAliases } from "../shells/aliases.ts";
import { parseLine } from "../shells/language.ts";
import type { ShellState } from "../shells/state.ts";
import type { Cursor } from "../shells/words.ts";
import { forgetSpecs } from "../specs/corpus/builtin.ts";
import type { Context, Question } from "./context.ts";
import { Loads } from "./loads/loads.ts";
import { CursorReader, MAX_LINE_LENGTH } from "./locate/cursor.ts";
import { locate } from "./locate/locate.ts";
import { likelyLines, NO_LINES } from "./predict/lines.ts";
import { type Found, present } from "./present.ts";
import { Prompt } from "./prompt.ts";
import { useFix } from "./recent/fix.ts";
import { useNextSteps } from "./recent/next-steps.ts";
import { holds } from "./rules/commands.ts";
import { type Scorer, scorerWith, WEIGHTS } from "./score/model.ts";
import { rank } from "./score/rank.ts";
import { type SearchResults, search } from "./search/index.ts";
import { collect } from "./sources/index.ts";
import type { Suggestions } from "./types.ts";

/** Whoever runs the engine: the worker thread, or a test. */
export interface Owner {
  answer(id: number, result: Suggestions, holdMs: number): void;
  log(error: unknown): void;
  enterSpec(command: string): void;
  trackProcessGroup(pid: number): () => void;
}

const cursorReader = ({ state }: Prompt): CursorReader => new CursorReader(state.shell);

/** Answers one question at a time: at once from what is known, and again as slow sources end. */
export class Engine {
  private readonly loads = new Loads(() => this.schedule());
  private readonly cache = new OutputCache();
  private readonly secondShell = new SecondShell();
  private readonly history: History;
  private prompt: Prompt | undefined;
  private open: { question: Question; cursor: Cursor } | undefined;
  /** The latest pass, while its answer waits one turn for loads that need no disk or program. */
  private unsent: Pass | undefined;
  /** Over a slow link, the first line can run before the first prompt's state has come. */
  private lineBeforeState: string | undefined;
  private changed = false;
  private turn: NodeJS.Immediate | undefined;
  private prompts = 0;

  constructor(
    private readonly owner: Owner,
    private readonly machine: Machine,
    private readonly scorer: Scorer = scorerWith(WEIGHTS),
  ) {
    this.history = new History(machine, (error) => owner.log(error));
  }

  update(state: ShellState, settings: Settings): void {
    this.prompt = this.newPrompt(state, settings);
    const { lineBeforeState } = this;
    if (lineBeforeState) {
      this.lineBeforeState = undefined;
      this.history.follow(state, settings.suggest.providers.history);
      this.history.log.ran(lineBeforeState, state.cwd);
    }
    this.loads.endPrompt();
    this.cache.follow(state.env, settings);
    this.history.follow(state, settings.suggest.providers.history);
    this.schedule();
  }

  suggest(question: Question): void {
    if (question.refresh && this.prompt) {
      this.cache.clear();
      this.loads.clear();
      this.update({ ...this.prompt.state }, this.prompt.settings);
    }
    const cursor = this.prompt?.once(cursorReader).read(question.line);
    if (!cursor) {
      this.cancel();
      this.answerNothing(question);
      return;
    }
    this.open = { question, cursor };
    this.loads.askedAt = Date.now();
    this.changed = true;
    this.advance();
  }

  cancel(): void {
    this.open = this.unsent = undefined;
    this.loads.cancelAll();
  }

  /** Lets go of everything that can be loaded again. */
  forget(): void {
    if (this.open) return;
    this.loads.clear();
    this.prompt?.executor.forget();
    this.secondShell.close();
    forgetSpecs();
  }

  ran(commandLine: string): void {
    this.cancel();
    const { prompt } = this;
    if (!prompt) {
      this.lineBeforeState = commandLine;
      return;
    }
    const { shell } = prompt.state;
    this.prompt = this.newPrompt(prompt.state, prompt.settings);
    this.history.log.ran(commandLine, prompt.state.cwd);
    if (commandLine.length > MAX_LINE_LENGTH) return;
    for (const words of parseLine(`${commandLine}\n`, shell).commands)
      this.cache.forget(expandAliases(words, prompt.aliases, shell).map(({ text }) => text));
  }

  /** What this tab has learnt and no file holds, for the engine that takes over after a rest. */
  journal(): string {
    return JSON.stringify(this.history.log.journal);
  }

  /** Comes before the first `update`. */
  restore(journal: string): void {
    this.history.log.journal = JSON.parse(journal);
  }

  private newPrompt(state: ShellState, settings: Settings): Prompt {
    const { cache, history, scorer, secondShell } = this;
    const services = { cache, history, scorer, secondShell, trackProcessGroup: this.owner.trackProcessGroup };
    return new Prompt(this.prompts++, state, settings, this.machine, services);
  }

  private schedule(): void {
    this.changed = true;
    this.nextTurn();
  }

  private nextTurn(): void {
    if (!this.open) return;
    this.turn ??= setImmediate(() => {
      this.turn = undefined;
      this.advance();
    });
  }

  private advance(): void {
    const { open, prompt } = this;
    if (!open || !prompt) return;
    try {
      if (this.changed) {
        this.changed = false;
        this.unsent = this.pass(open.question, open.cursor, prompt);
        if (this.unsent.loading) {
          this.nextTurn();
          return;
        }
      }
      if (this.unsent) this.send(open.cursor, this.unsent);
    } catch (error) {
      this.owner.log(error);
      this.cancel();
      this.answerNothing(open.question);
    }
  }

  private pass(question: Question, cursor: Cursor, prompt: Prompt): Pass {
    const context: Context = {
      prompt,
      question,
      loads: this.loads,
      notes: { notices: [], explanation: { specs: [], path: [], sources: [] } },
      enterSpec: this.owner.enterSpec,
    };
    const work = (): Pass["result"] =>
      question.search === undefined ? find(cursor, context) : search(question.search, cursor, context);
    return { context, ...this.loads.during(work) };
  }

  private send(cursor: Cursor, pass: Pass): void {
    const { context, loading, result: found } = pass;
    const { id, explain } = context.question;
    const { notes } = context;
    const result: Suggestions = {
      ...("items" in found ? found : present(found, context)),
      loading,
      notice: notes.notices[0],
      heldBack: notes.heldBack,
      explanation: explain ? notes.explanation : undefined,
    };
    this.unsent = undefined;
    if (!loading) this.open = undefined;
    // What is on its way would only add rows below these.
    const top = result.items[0]?.kind;
    const isSettled = top === "subcommand" || (top === "option" && cursor.word.text !== "");
    this.owner.answer(id, result, isSettled ? 0 : pass.graceMs);
    this.loads.afterAnswer();
  }

  private answerNothing({ id, line }: Question): void {
    this.owner.answer(id, { items: [], anchor: line.before.length, loading: false }, 0);
  }
}

/** The way of one key: locate the slot, collect the candidates, and score them and the old lines. */
function find(cursor: Cursor, context: Context): Found {
  const { line, predictOnly } = context.question;
  const fix = useFix(context);
  const slot = predictOnly ? undefined : locate(line, cursor, context);
  const isFinished = slot?.word.text === "" && holds("isFinished", slot.words);
  const collected = slot && !isFinished ? collect(slot, context) : undefined;
  const words = slot &&
    collected && { slot, ranked: rank(slot, collected, context), shellTab: collected.shellTab };
  if (slot?.role === "argument")
    Object.assign(context.notes.explanation, {
      path: slot.walk.position.path,
      argument: slot.argument?.arg.name,
    });
  const typed = line.before.trimStart();
  const isAtEnd = line.after.trim() === "";
  return {
    words,
    lines: isAtEnd ? likelyLines(typed, fix, useNextSteps(typed, context), context) : NO_LINES,
  };
}

interface Pass {
  context: Context;
  result: Found | SearchResults;
  loading: boolean;
  graceMs: number;
}
