import type { Settings } from "../config/settings.ts";
import { expandAliases } from "../shells/aliases.ts";
import { parseLine } from "../shells/language.ts";
import type { ShellState } from "../shells/state.ts";
import type { Cursor } from "../shells/words.ts";
import { forgetSpecs } from "../specs/corpus/builtin.ts";
import { type Collected, collect } from "./collect.ts";
import { OutputCache } from "./generators/cache.ts";
import { History } from "./history/history.ts";
import { editsHistory, filtersHistory } from "./history/privacy.ts";
import { Loads } from "./loads.ts";
import { present } from "./present.ts";
import { Prompt } from "./prompt.ts";
import { Usage } from "./rank/usage.ts";
import type { Request } from "./request.ts";
import type { Line, Suggestions } from "./types.ts";

export interface Host {
  answer(id: number, result: Suggestions, holdMs: number): void;
  log(error: unknown): void;
  enterSpec(command: string): void;
  trackProcessGroup(pid: number): () => void;
}

export interface Question {
  id: number;
  line: Line;
  refresh?: boolean;
  explain?: boolean;
  muted?: string;
}

/** A hundred times a long typed line. Beyond it there is no popup. */
const MAX_LINE_LENGTH = 32_768;

/** Answers one question at a time: at once from what is known, and again as slow sources end. */
export class Engine {
  private readonly loads = new Loads(() => this.schedule());
  private readonly cache = new OutputCache();
  private readonly history = new History();
  private readonly usage = new Usage(this.history);
  private prompt: Prompt | undefined;
  private open: { question: Question; cursor: Cursor } | undefined;
  /** The latest pass, while its answer waits one turn for loads that need no disk or program. */
  private unsent: Pass | undefined;
  private changed = false;
  private turn: NodeJS.Immediate | undefined;
  private waiting: (() => void)[] = [];

  constructor(private readonly host: Host) {}

  update(state: ShellState, settings: Settings): void {
    this.prompt = new Prompt(state, settings, this.host.trackProcessGroup);
    this.loads.endPrompt();
    this.cache.follow(state.env, settings);
    this.history.follow(state, settings.suggest.providers.history);
    this.usage.follow(state);

    this.schedule();
  }

  suggest(question: Question): void {
    if (question.refresh && this.prompt) {
      this.cache.clear();
      this.loads.clear();
      this.update({ ...this.prompt.state }, this.prompt.settings);
    }
    const cursor = this.prompt && cursorOf(question.line, this.prompt.state);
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
    this.release();
  }

  /** Lets go of everything that can be loaded again. */
  forget(): void {
    if (this.open) return;
    this.loads.clear();
    this.prompt?.executor.forget();
    forgetSpecs();
  }

  accepted(line: Line, name: string): void {
    const { prompt } = this;
    const cursor = prompt && cursorOf(line, prompt.state);
    if (!cursor || line.before.startsWith(" ")) return;
    prompt.recognised.add(name);
    const words = expandAliases(cursor.words, prompt.aliases, prompt.state.shell).map(({ text }) => text);
    this.usage.accepted(words, name, prompt.recognised);
  }

  ran(commandLine: string): void {
    this.cancel();
    const { prompt } = this;
    if (!prompt) return;
    const { shell } = prompt.state;
    this.prompt = new Prompt(prompt.state, prompt.settings, this.host.trackProcessGroup);
    if (commandLine.length > MAX_LINE_LENGTH) return;
    const commands = parseLine(`${commandLine}\n`, shell).commands.map((typed) => ({
      typed: typed[0]?.text ?? "",
      words: expandAliases(typed, prompt.aliases, shell).map(({ text }) => text),
    }));
    for (const { words } of commands) this.cache.forget(words);
    const isEdit = commands.some(({ words }) => editsHistory(words));
    if (isEdit) this.history.forgetSession();
    // A leading space keeps a line out of history, so it stays out of everything here.
    if (commandLine.startsWith(" ") || isEdit) return;
    if (!filtersHistory(prompt.state)) this.history.add(commandLine);
    this.usage.ran(commands, prompt.recognised);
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
      if (this.unsent) this.send(open.question, open.cursor, this.unsent);
    } catch (error) {
      this.host.log(error);
      this.cancel();
      this.answerNothing(open.question);
    }
  }

  private pass({ id, line, muted }: Question, cursor: Cursor, prompt: Prompt): Pass {
    const { providers, generator_timeout_ms: timeoutMs } = prompt.settings.suggest;
    const request: Request = {
      id,
      word: cursor.word,
      isBlank: (line.before + line.after).trim() === "",
      prompt,
      state: prompt.state,
      providers,
      timeoutMs,
      loads: this.loads,
      cache: this.cache,
      history: this.history,
      muted,
      enterSpec: this.host.enterSpec,
      answered: () => new Promise((resolve) => this.waiting.push(resolve)),
      notices: [],
      explanation: { specs: [], path: [], sources: [] },
    };
    return { request, ...this.loads.during(() => collect(request, cursor)) };
  }

  private send({ id, line, explain }: Question, cursor: Cursor, pass: Pass): void {
    const { request, loading } = pass;
    const result: Suggestions = {
      ...present(request, pass.result, { line, cursor, usage: this.usage }),
      prediction: line.after === "" ? this.history.restOf(line.before) : undefined,
      loading,
      notice: request.notices[0],
      explanation: explain ? request.explanation : undefined,
    };
    this.unsent = undefined;
    if (!loading) this.open = undefined;
    // What is on its way would only add rows below these.
    const top = result.items[0]?.kind;
    const isSettled = top === "subcommand" || (top === "option" && cursor.word.text !== "");
    this.host.answer(id, result, isSettled ? 0 : pass.graceMs);
    this.loads.cancelUnused();
    this.release();
  }

  private release(): void {
    for (const resolve of this.waiting.splice(0)) resolve();
  }

  private answerNothing({ id, line }: Question): void {
    this.host.answer(id, { items: [], anchor: line.before.length, loading: false }, 0);
  }
}

interface Pass {
  request: Request;
  result: Collected | undefined;
  loading: boolean;
  graceMs: number;
}

/** Undefined where nothing may be inserted, as in a comment or the middle of a word. */
function cursorOf({ before, after }: Line, { shell }: ShellState): Cursor | undefined {
  if (before.length > MAX_LINE_LENGTH) return undefined;
  const { cursor } = parseLine(before, shell);
  const closer = cursor?.word.origins.at(-1)?.quote.slice(-1) ?? "";
  if (after === "") return cursor;
  return after.startsWith(closer) && /^($|[\s;|&)`<>])/.test(after.slice(closer.length)) ? cursor : undefined;
}
